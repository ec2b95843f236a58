"""The Leiden signs: what each becomes in EpiDoc, what is warned of, and what a search finds."""

import re
import unicodedata
from xml.etree.ElementTree import tostring

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graffiti.formats.epidoc.edition import edition_block
from graffiti.text.leiden import problems_in
from tests.graffiti.editions import EDITIONS
from tests.graffiti.samples import PUBLISHABLE

LOST, UNIT = '<supplied reason="lost">', 'unit="character"'
UNKNOWN = f'<gap reason="lost" extent="unknown" {UNIT}/>'


def marked_up(text, anchors=()):
    xml = tostring(edition_block(text, anchors), "unicode").replace(" />", "/>")
    return xml.removeprefix('<ab>\n<lb n="1"/>').removesuffix("\n</ab>")


def letters(text):
    decomposed = unicodedata.normalize("NFD", text)
    return [c for c in decomposed if unicodedata.category(c)[0] in "LNM" and c != "\u0323"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("fec[it]", f"fec{LOST}it</supplied>"),
        ("f(ecit)", "<expan><abbr>f</abbr><ex>ecit</ex></expan>"),
        ("co(n)s(ul).", "<expan><abbr>co</abbr><ex>n</ex><abbr>s</abbr><ex>ul</ex></expan>."),
        ("fẹc\u0323it ά\u0323", "f<unclear>ec</unclear>it <unclear>ά</unclear>"),
        *(
            (dots, f'<gap reason="lost" quantity="3" {UNIT}/>')
            for dots in ("[...]", "[.3.]", "[. . .]", "[…]", "[\u2024\u20243\u2024]")
        ),
        ("[.]", f'<gap reason="lost" quantity="1" {UNIT}/>'),
        *(
            (about, f'<gap reason="lost" quantity="3" {UNIT} precision="low"/>')
            for about in ("[c.3]", "[- - ca. 3 - -]")
        ),
        ("[c. 3-5]", f'<gap reason="lost" atLeast="3" atMost="5" {UNIT}/>'),
        *(
            (dashes, UNKNOWN)
            for dashes in ("[---]", "[- - -]", "[––]", "[-]", "[ ]", "[.?.]", "[ - - ]")
        ),
        ("[---fec]it", f"{UNKNOWN}{LOST}fec</supplied>it"),
        ("[7.10.1683]", f"{LOST}7.10.1683</supplied>"),
        ("a+++", f'a<gap reason="illegible" quantity="3" {UNIT}/>'),
        *(
            (vela, f'<gap reason="illegible" extent="unknown" {UNIT}/>')
            for vela in ("<<...>>", "<<.>>", "<<…..>>")
        ),
        ("MAR<<IA>>", "MAR<unclear>IA</unclear>"),
        *((left_out, '<supplied reason="omitted">a</supplied>') for left_out in ("<a>", "⟨a⟩")),
        ("{a}", "<surplus>a</surplus>"),
        *((erased, '<del rend="erasure">a</del>') for erased in ("⟦a⟧", "[[a]]")),
        ("[[[---]]]", f'<del rend="erasure">{UNKNOWN}</del>'),
        ("[[a[b]]]", f'<del rend="erasure">a{LOST}b</supplied></del>'),
        *((space, f'<space extent="unknown" {UNIT}/>') for space in ("(vac.)", "vacat", "(vacat)")),
        ("(vac. 4)", f'<space quantity="4" {UNIT}/>'),
        (
            "[Imp(erator) Ca]es",
            f"{LOST}<expan><abbr>Imp</abbr><ex>erator</ex></expan> Ca</supplied>es",
        ),
        (
            "Au[g(usto)]",
            f"<expan><abbr>Au{LOST}g</supplied></abbr>{LOST}<ex>usto</ex></supplied></expan>",
        ),
        ("a[b\nc]d", f'a{LOST}b\n<lb n="2"/>c</supplied>d'),
        ("fe-\ncit", 'fe<lb n="2" break="no"/>cit'),
        *(
            (text, text)
            for text in ("+ AVE + 1+1", "evacat VACAT", "a (?) b (sic) []", "a] [b ...")
        ),
    ],
)
def test_each_sign_has_its_element(typed, expected):
    assert marked_up(typed) == expected


def test_an_anchor_cuts_what_may_hold_only_text():
    assert marked_up("f(ecit)", [(4, "a"), (7, "b")]) == (
        '<expan><abbr>f</abbr><ex>ec</ex><anchor xml:id="a"/><ex>it</ex></expan>'
        '<anchor xml:id="b"/>'
    )


@settings(max_examples=400)
@given(EDITIONS, st.lists(st.integers(0, 60), max_size=4))
def test_no_letter_of_an_edition_is_lost(edition, cuts):
    typed, read = edition
    block = edition_block(typed, [(cut, f"a{number}") for number, cut in enumerate(cuts)])
    assert letters("".join(block.itertext())) == letters(read)
    assert len(block.findall(".//lb")) == (typed.count("\n") + 1 if typed else 0)
    assert len(block.findall(".//anchor")) == len(cuts)


def test_a_bracket_without_its_partner_is_a_problem_with_its_position():
    found = [str(problem) for problem in problems_in("ave [ma(ria]\nfe⟧cit [x]")]
    assert [re.sub(", so .*", "", line) for line in found] == [
        'Line 1, character 8: "(" is not closed',
        'Line 2, character 3: "⟧" closes nothing',
    ]


def test_a_problem_is_a_warning_that_names_its_cell_and_blocks_nothing(site):
    report = site.load_rows({"ID": "G-1", "SUPPORTO": "Muro", "EDIZIONE": "AVE / FEC[IT"})
    [warning] = report.warnings
    assert (report.counts["created"], warning.column) == (1, "EDIZIONE")
    assert warning.message.startswith("Line 2, character 4")


def test_search_sees_through_the_signs(site, client):
    found = ["fec[it]", "f(ecit)", "fẹcit", "FE\nCIT", "fe-\ncit", "fec{c}it", "f<e>cit", "⟦fe⟧cit"]
    for number, text in enumerate([*found, "fe[---]cit", "fe+++cit", "fe cit"]):
        site.add(f"G-{number:02}", PUBLISHABLE, status="published", text={"lines": text})
    site.add("N-1", PUBLISHABLE, status="published", text_note={"text": "(1) FE (2) C[IT]"})
    results = client.get("/api/graffiti/?q=fecit").json()["results"]
    assert [item["title"] for item in results] == [*(f"G-{n:02}" for n in range(len(found))), "N-1"]
