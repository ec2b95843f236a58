import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from curation.services.names.analysis import analyse, names_in
from curation.services.names.comparison import best_likeness, likeness
from curation.services.names.keys import name_keys

SAME_NAME = [
    ("Abington", "Abingdon"),
    ("Nicaea", "Nikaia"),
    ("Corinthus", "Κόρινθος"),
    ("Θεσσαλονίκη", "Thessalonica"),
    ("Чернигов", "Tschernigow"),
    ("Смоленск", "סמאָלענסק"),
    ("Białystok", "ביאַליסטאָק"),
    ("Łomża", "Ломжа"),
    ("Zhitomir", "זשיטאָמיר"),
    ("Czernowitz", "טשערנאָוויץ"),
    ("Abraham Goldfaden", "אַבֿרהם גאָלדפֿאַדען"),
    ("Schwartz, Morris", "מאָריס שוואַרץ"),
    ("Qurṭuba", "قُرْطُبَة"),
    ("al-Baṣra", "البصرة"),
    ("בצרה", "البصرة"),
    ("Ibn Khaldūn", "ابن خلدون"),
    ("Abdulrahman", "عبد الرحمن"),
    ("Kafr Qasim", "Kafrqasim"),
    ("Anthony van Dyck", "Antony Vandyck"),
    ("Mount Tabor", "הר תבור"),
    ("Gustav III", "גוסטב השלישי"),
    ("Karl XIII", "كارل الثالث عشر"),
    ("Hildegard of Bingen", "הילדגרד מבינגן"),
    ("თბილისი", "Tbilisi"),
    ("עזה", "غزة"),
    ("Al Ḩudaydah", "الحديدة"),
    ("al-Ǧazīraŧ", "الجزيرة"),
    ("Yiẕhar", "יצהר"),
    ("H̱ofit", "חופית"),
    ("Ram On", "רם און"),
    ("Ἡράκλεια", "Heraclea"),
    ("Ῥόδος", "Rhodus"),
    ("Коринф", "Corinth"),
    ("New Cairo", "Cairo Nuevo"),
    ("Burj Rahal", "מגדל רחאל"),
    ("Tripoli, Lebanon", "טריפולי"),
]


def alike(one, other):
    return likeness(analyse(one), analyse(other))


@pytest.mark.parametrize(("one", "other"), SAME_NAME)
def test_spellings_of_one_name_are_alike_and_share_an_index_key(one, other):
    assert alike(one, other) >= 0.75
    assert name_keys(analyse(one)).keys() & name_keys(analyse(other)).keys()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Arcadius", "Roger Bacon"),
        ("Mount Tabor", "Mount Carmel"),
        ("Ibn Sina", "Ibn Rushd"),
        ("דמשק", "بغداد"),
        ("Tell Brak", "تل حلف"),
    ],
)
def test_a_shared_particle_or_common_noun_does_not_make_names_alike(one, other):
    assert alike(one, other) < 0.4


@pytest.mark.parametrize(
    ("name", "same", "other"),
    [
        ("Otto II", "Otto the Second", "Otto III"),
        ("Turret 12A", "turret 12a", "Turret 12B"),
        ("Germania Superior", "Upper Germania", "Germania Inferior"),
        ("House VI.9.6", "house vi.9.6", "House VI.9.2"),
        ("Dionysius", "Dionysios", "Pseudo-Dionysius"),
    ],
)
def test_numbers_and_epithets_tell_names_apart(name, same, other):
    assert alike(name, same) > 0.9
    assert alike(name, other) < 0.7


@pytest.mark.parametrize(
    ("name", "counterpart", "other"),
    [("שלם", "سلم", "جلم"), ("צפר", "ضفر", "دفر"), ("קרך", "قرخ", "غرخ"), ("עזר", "غزر", "خزر")],
)
def test_hebrew_and_arabic_letters_meet_their_counterparts(name, counterpart, other):
    assert alike(name, counterpart) > max(0.85, alike(name, other))


def test_a_qualifier_is_passed_over_only_if_the_other_name_has_none():
    assert alike("Tripoli, Lebanon", "Tripoli") > 0.85
    assert alike("Tripoli, Lebanon", "Tripoli, Libya") < 0.8
    assert alike("Bacon, Roger", "Bacon, Francis") < 0.6


def test_persian_and_arabic_forms_of_a_letter_are_one_spelling():
    assert alike("کرکی", "كركي") == 1


def test_a_second_pair_of_like_names_adds_to_the_first_but_is_no_same_spelling():
    stored = names_in(["صور"])
    alone, seconded = (best_likeness(names_in(n), stored) for n in (["Tsur"], ["Tsur", "Zur"]))
    assert alone.supported == alone.value < seconded.supported < 1


def test_an_initial_stands_for_a_name_with_that_letter():
    assert alike("R. Bacon", "Roger Bacon") > alike("F. Bacon", "Roger Bacon")


@pytest.mark.parametrize(
    "text",
    [
        "Untitled",
        "Anonymous",
        "[anonymus]",
        "Unnamed villa",
        "Anonymous 12",
        "N.N.",
        "Mon.",
        "?",
        "",
        "مجهول",
    ],
)
def test_a_placeholder_is_no_name(text):
    assert names_in([text]) == []


@pytest.mark.parametrize("text", ["Bar", "Secundus", "Villa", "Ai", "kv62"])
def test_a_name_made_only_of_a_common_word_is_still_a_name(text):
    assert alike(text, text.upper()) == 1


def test_a_slash_separates_names():
    assert [name.text for name in names_in(["Byzantion/Constantinopolis", "byzantion"])] == [
        "Byzantion",
        "Constantinopolis",
    ]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(*[st.text(max_size=30) | st.text("aeh' (),.1IXאלהו'ال ءьσ", max_size=12)] * 2)
def test_any_two_texts_compare_within_bounds(one, other):
    for ours in names_in([one]):
        assert name_keys(ours)
        assert likeness(ours, ours) == 1
        assert all(0 <= likeness(ours, theirs) <= 1 for theirs in names_in([other]))
