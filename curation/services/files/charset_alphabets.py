"""What is known of the languages that each legacy code page was made for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CodePage:
    name: str
    rarity: float  # How much evidence, in natural-log units, it needs to draw with Windows-1252.
    alphabets: tuple[str, ...]  # For each language, its letters beyond ASCII, commonest first.


# All Latin code pages share these, so that only the words they read differently tell them apart.
_LATIN = (
    "éèàêçôîâûùëïœü",  # French
    "üäöß",  # German
    "íóáéñúü",  # Spanish
    "ãçéáíóêõúâôà",  # Portuguese
    "àèéòùì",  # Italian
    "àéèóíòçúïü",  # Catalan
    "äåöé",  # Swedish
    "øåæé",  # Danish and Norwegian
    "ðáíóþæöúéý",  # Icelandic
    "âîûéšïêôž",  # Romanised Arabic and Persian
    "íáěéřýčžšůúňťďó",  # Czech
    "áíčýžšéúľťôňäóď",  # Slovak
    "łęąóżśćńź",  # Polish
    "éáöóőüíúű",  # Hungarian
    "čšžćđ",  # Croatian and Slovene
    "ăşţîâ",  # Romanian
    "ıüşçğöâî",  # Turkish
    "ėšąųįžūčę",  # Lithuanian
    "āēīšūņļžķčģ",  # Latvian
)
_CYRILLIC = (
    "оаеинтрслвкмдпуяыгзбчйьхжшцюфщэёъ",  # Russian
    "оаниівретслкудмпязьбгчйхцжшюїєфщґ",  # Ukrainian
    "аоеинтрсвлкдпмзяъгубчцйжщхшфюь",  # Bulgarian
    "аиоенрстјвудклпмзгбшчцћхжњљфђџ",  # Serbian
)
_GREEK = ("αοιετνρσςκλπμηυάίόέδγήωύχθφβώξζψϊΐϋΰ",)
_HEBREW = ("יוהלראבמנתשקדםסעןפטחגכצזףךץ", "יעאנרטדולסגבמשקפןזהצכםחתךףץװײױ")
_ARABIC = ("اليمونربةدتعسهحقفكأجشطصىخزإثضغذئءظآؤ", "ایيردنهومتبسلشکزفگعخقجآپحطصچغضظثذژئ")

CODE_PAGES = (
    CodePage("windows-1252", 0, _LATIN),
    CodePage("mac-roman", 3, _LATIN),
    CodePage("cp850", 4.5, _LATIN),
    CodePage("iso-8859-15", 5, _LATIN),
    CodePage("windows-1250", 3, _LATIN),
    CodePage("iso-8859-2", 5, _LATIN),
    CodePage("cp852", 7, _LATIN),
    CodePage("windows-1254", 3, _LATIN),
    CodePage("windows-1257", 4.5, _LATIN),
    CodePage("windows-1251", 2, _CYRILLIC),
    CodePage("koi8-r", 5, _CYRILLIC),
    CodePage("cp866", 5, _CYRILLIC),
    CodePage("mac-cyrillic", 5, _CYRILLIC),
    CodePage("iso-8859-5", 7, _CYRILLIC),
    CodePage("windows-1253", 2, _GREEK),
    CodePage("iso-8859-7", 4, _GREEK),
    CodePage("mac-greek", 5, _GREEK),
    CodePage("cp737", 7, _GREEK),
    CodePage("windows-1255", 2, _HEBREW),
    CodePage("cp862", 7, _HEBREW),
    CodePage("windows-1256", 2, _ARABIC),
    CodePage("iso-8859-6", 4.5, _ARABIC),
)

# These are only ever offered, never chosen. Each has the first bytes of its everyday characters.
DOUBLE_BYTE_PAGES = {
    "cp932": range(0x81, 0x99),
    "gbk": range(0xA1, 0xD8),
    "big5": range(0xA1, 0xC7),
    "cp949": range(0xB0, 0xC9),
}


VOWELS = frozenset("aeiouyæøœıαεηιουωаеиоуыэюяіїєъ")
COMMON_SIGNS = frozenset("\xa0’‘“”„«»–—…°€£§©×·½¼¾²³ºª±•¿¡´،؛؟־׳״\u200e\u200f")
SIGNS_BEFORE_WORDS = frozenset("‘“„«¿¡°")
SIGNS_AFTER_WORDS = frozenset("‘“”»°²³ºª؛؟")
SIGNS_WITHIN_WORDS = frozenset("\xa0’‘–—·´…،־׳״\u200c\u200e\u200f")

# Spellings that a right reading hardly ever has, each with what it costs a word.
ODD_SPELLINGS = (
    (r"[ךםןףץ][א-ת]|[א-ת][כמנצ]$", 5),  # Hebrew has final forms, at the end only.
    (r"ς\w|\wσ$", 6),
    (r"[άέήίόύώ].*[άέήίόύώ]", 5),  # A Greek word has one accent,
    (r"[βγδζθκλμξπτφχψ]$", 2),  # and ends in a vowel, ν, ρ or ς.
    (r"[ةى][ء-ي]|^[ةىئؤ]|اا", 5),
    (r"^[ьыъ]|[аеиоуыэюя][ьыъ]|[бвгджзклмнпрстфхцчшщ]й", 5),
    (r"õ(?!e)|ã[^eos]|å[aeiou]|ç[bcdfghjnpqrvwxz]|[áíóúý].*[áíóúý].*[áíóúý]|þ$", 2.5),
    (
        r"[bcdfghjmnpstvz][čř][bcdfghjmpstvz]|[^aeiouáéíóúý]č$|ń[aeiouáéíóú]|ă[oe]|[aeo]è[^dt]|őes",
        4,
    ),
    (r"[bhmnptv]ů$|[bdmnptv]ě$|ę[mt]e?s?$", 1.5),
    (r"[ìòù]\w", 2),  # In Italian these end a word,
    (r"[aeio][ìòù]|è[aeiou]|^è\w\w", 2),  # and where a Slavic consonant would stand, they do not.
    (r"^[ðñ]|[^aeiouáéíóúýæörgf]ð|\wþ|ñ[^aeiouáéíóú]|ñ$", 3),
    (r"[^aeiouıöüâî]ğ|^ğ|[aeiouıöü]ı|ı[aeiouöü]", 4),
    (r"[bcdfghjklmnpqrstvwxz][ńňćľ]|[aeiou][ěů]|[cč]{2}|[aeiou]ø|ø[eií]|iæ$", 2.5),
)
