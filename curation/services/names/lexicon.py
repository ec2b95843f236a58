"""The common words in names: particles, ranks, kinds of place and numbers. No proper names."""

import re

from curation.services.names.scripts import read


def _spellings(words: str) -> list[str]:
    return [read(word.casefold()).spelling for word in words.split()]


def _by_spelling(meanings: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in _spellings(words)}


# Articles, prepositions and "son of": one source writes them and the next does not.
PARTICLES = frozenset(
    _spellings("""
    the of at in on and near de del della delle dei degli di da do dos das du des la le les los las
    lo il el al ul ad ar as ash an az ed er es esh et ez en ech ath adh von van der den dem zu zum
    am af av und ha ben bin ibn bint bat bar ap
    ο η το οι αι τα του της των фон ван де ди да дер ла ле аль эль ибн бен бин из на
    אל א אד אר אס אש אט אז אוד ה בן בת בר אבן בנת דה די דל דלה דו דא לה לא פון פאן ואן דער דר של
    ال بن ابن بنت من دي دو دا ده دل ديل ديلا لا لو فون فان در في و
    """)
)

ELIDED_PARTICLES = frozenset(("d'", "l'", "dell'", "ד'"))

# Words that are translated rather than transcribed, by what they mean.
_COMMON_NOUNS = _by_spelling(
    {
        "king": "king queen rex regina roi reine rey reina könig königin король королева царь "
        "βασιλεύς מלך מלכת המלך המלכה קעניג ملك ملكة الملكة",
        "emperor": "emperor empress imperator empereur kaiser император αυτοκράτωρ קיסר קיסרית "
        "הקיסר קייסער إمبراطور إمبراطورة الإمبراطور الإمبراطورة",
        "empire": "empire imperium האימפריה الإمبراطورية",
        "prince": "prince princess prinz fürst principe князь принц принцесса נסיך נסיכת הנסיך "
        "הנסיכה أمير أميرة الأمير الأميرة",
        "duke": "duke duchess dux duc duchesse duca herzog герцог דוכס דוכסית הדוכס دوق دوقة الدوق",
        "count": "count countess earl comes comte conte graf граф רוזן רוזנת הרוזן كونت كونتيسة "
        "إيرل الكونت",
        "elector": "elector kurfürst курфюрст הבוחר ناخب",
        "pope": "pope papa pape papst папа אפיפיור האפיפיור البابا",
        "bishop": "bishop episcopus évêque bischof епископ בישוף أسقف",
        "saint": "saint st ste sainte san santa santo sant sanctus sancta sankt são agios agia "
        "hagios hagia ayios ag άγιος αγία святой святая סנט סן סנטה הקדוש הקדושה سان سانت سانتا "
        "القديس القديسة",
        "sir": "sir lord lady dr mr mrs madame frau rabbi rav reb sheikh shaykh magister master "
        "לורד ליידי סר רבי רב הרב פרוי מאדאם שייח' لورد اللورد ليدي السير الشيخ",
        "great": "great grand magnus magna maior μέγας великий великая הגדול הגדולה الكبير الأكبر "
        "العظيم العظمى الكبرى الكبيرة kabir kabira kabirah kebir kubra",
        "new": "new nova novum nea neu nouveau nueva nuevo yeni jadid jadida jadidah новый "
        "החדש החדשה ניו الجديد الجديدة نيو",
        "old": "old vetus alt vieux vieja eski qadim qadima qadimah старый הישן הישנה העתיקה "
        "القديم القديمة",
        "river": "river fl flumen fluvius fleuve rivière rio fiume fluss potamos nahr nahal wadi "
        "oued ποταμός река נהר נחל ואדי טייך نهر وادي",
        "mountain": "mount mountain mountains mt mons mont monte montes oros jabal jebel djebel "
        "gebel gabal jibal har hare dag dagi daglari kuh όρος гора горы הר הרי ג'בל جبل جبال كوه",
        "lake": "lake lacus lac lago limne buhayra buhayrat golu λίμνη озеро אגם ימת بحيرة",
        "sea": "sea mare mer bahr yam thalassa θάλασσα море ים بحر",
        "gulf": "gulf bay sinus kolpos κόλπος залив מפרץ خليج",
        "island": "island islands isle ins inss insula insulae île isola isla nesos jazira jazirat "
        "νήσος остров האי אי جزيرة جزر",
        "cape": "cape pr promontorium akron cap capo cabo ras мыс ראס رأس",
        "mound": "mound tell tel tall tepe höyük תל תלולית تل",
        "site": "site ruins אתר موقع",
        "valley": "valley vallis val valle plain emek biqat marj долина עמק בקעת مرج سهل",
        "hill": "hill collis givat холм גבעת",
        "ruin": "khirbet khirbat kh horvat horbat hurvat henchir ח'רבת חרבת חורבת خربة",
        "spring": "spring ain ayn ein עין عين",
        "village": "village kafr kfar kefar kafar kome vicus qarya qaryat moshav kibbutz kibuts "
        "qibbuz κώμη село деревня כפר מושב קיבוץ קבוץ קבוצת كفر قرية",
        "town": "city town civitas oppidum madina madinat shahr shahrak kiryat qiryat "
        "город עיר העיר קרית קריית مدينة بلدة شهر شهرك كريات",
        "fort": "fort fortress castle castellum qala qalat qalaat qaleh hisn qasr ksar крепость "
        "מבצר מצודת מצד קלעת קצר قلعة قلعه حصن قصر",
        "province": "province provincia district region governorate county muhafazat nomos land "
        "wilayat bilad diyar ili область губерния מחוז נפת אזור חבל ארץ מדינת محافظة ولاية قضاء "
        "منطقة ناحية إقليم كورة بلاد ديار أرض",
        "temple": "temple templum sanctuary ναός храм מקדש معبد",
        "church": "church ecclesia église chiesa kirche церковь כנסיית كنيسة",
        "monastery": "monastery abbey deir dayr монастырь מנזר דיר دير",
        "villa": "villa",
        "house": "bayt beit bet beth bait בית بيت",
        "well": "well bir beer באר ביר بئر",
        "tower": "tower turris torre burj bordj migdal majdal מגדל بورج برج مجدل",
        "port": "port portus puerto harbour harbor mina marsa bandar נמל ميناء مرسى بندر",
        "cave": "cave mearat magharat מערת مغارة",
        "desert": "desert midbar מדבר صحراء بادية",
        "bridge": "bridge pons pont ponte puente jisr мост גשר جسر",
    }
)

# Words that tell namesakes apart: Upper and Lower Egypt are not one place.
_CONTRASTS = _by_spelling(
    {
        "north": "north northern nord северный צפון הצפונית شمال الشمالي الشمالية",
        "south": "south southern sud южный דרום הדרומית جنوب الجنوبي الجنوبية",
        "east": "east eastern est восточный מזרח המזרחית شرق الشرقي الشرقية",
        "west": "west western ouest западный מערב המערבית غرب الغربي الغربية",
        "upper": "upper superior ano άνω верхний עילית עלית עליון העליון illit ulya olya "
        "عليا الأعلى",
        "elder": "elder senior sr старший האב الأب",
        "younger": "younger junior jr младший הבן الابن الأصغر",
        "pseudo": "pseudo ps псевдо",
        "lower": "lower inferior kato κάτω нижний תחתית תחתון התחתון sufla sofla سفلى الأسفل",
    }
)

CONTRASTS = frozenset(_CONTRASTS.values())
_MEANINGS = _COMMON_NOUNS | _CONTRASTS

_ORDINALS = (
    "first primus premier первый первая הראשון הראשונה האחד האחת ערשטער الأول الأولى الحادي",
    "second secundus второй вторая השני השנייה השניה השנים צווייטער الثاني الثانية",
    "third tertius третий третья השלישי השלישית השלושה דריטער الثالث الثالثة",
    "fourth четвёртый הרביעי הרביעית הארבעה الرابع الرابعة",
    "fifth пятый החמישי החמישית החמישה الخامس الخامسة",
    "sixth шестой השישי השישית השישה السادس السادسة",
    "seventh седьмой השביעי השביעית השבעה السابع السابعة",
    "eighth восьмой השמיני השמינית השמונה الثامن الثامنة",
    "ninth девятый התשיעי התשיעית התשעה التاسع التاسعة",
    "tenth десятый העשירי העשירית العاشر العاشرة",
)
_NUMBERS = _by_spelling({str(n): words for n, words in enumerate(_ORDINALS, 1)})
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
ROMAN_NUMERALS = {"x" * (n // 10) + _ROMAN_UNITS[n % 10]: str(n) for n in range(1, 40)}
_DIGITS = re.compile(r"(\d{1,9})(?:st|nd|rd|th|er)?")
_LABEL = re.compile(r"\d")

# Hebrew and Arabic say "the third ten" for thirteenth.
TEENS = frozenset(_spellings("עשר עשרה عشر عشرة"))

# A name that opens with one of these says that there is no name.
NAMELESS = frozenset(
    _spellings("""
    untitled unnamed unknown unidentified nameless anonymous anonymus anonyma anonymi anonyme anonym
    anonimo anon ignotus incertus inconnu unbekannt sconosciuto desconocido nn ανώνυμος άγνωστος
    аноним неизвестный безымянный אנונימי אלמוני פלוני אומבאקאנט مجهول
    """)
)
NAMELESS_PHRASES = re.compile(
    r"(n a|n n|s n|none|null|no name|no title|sine nomine|sans titre|ללא שם|بدون عنوان)$"
    r"|barrington atlas feature"
)


def meaning(spelling: str) -> str:
    """Of a common word, with or without the Arabic article. Of any other, nothing."""
    return _MEANINGS.get(spelling) or _MEANINGS.get(spelling.removeprefix("ال"), "")


def number(spelling: str) -> str | None:
    """In digits, what an ordinal word or a numeral counts. A label like 12a stays as it is."""
    if digits := _DIGITS.fullmatch(spelling):
        return str(int(digits[1]))
    return spelling if _LABEL.search(spelling) else _NUMBERS.get(spelling)
