"""The sheet, column by column. docs/graffiti.md has the same table for readers."""

from graffiti.formats.vela.dating import ANTE, CENTURY, CHRONOLOGY
from graffiti.formats.vela.edition import EDITION
from graffiti.formats.vela.implied import (
    STATE_NOTE,
    Reporter,
    StateType,
    WritingLanguages,
    WritingTerm,
)
from graffiti.formats.vela.mappings import Description, Mapping, Metadatum, Term, Text, Tick, YesNo
from graffiti.formats.vela.special_mappings import (
    Bibliography,
    Blades,
    Date,
    Iconclass,
    Indoors,
    LineCount,
    Measures,
    Surveys,
)

ID, VERSION, ERA = "ID", "version", "ETÀ"
SIZE, SECOND_SIZE = "MISURE", "MISURE (2)"

TECHNIQUES, TOOLS = "technique.techniques", "technique.tools"
SCRIPT, LETTERS = "writing.script_features", "writing.letter_features"
FUNCTIONS, THEMES, FIGURES = "functions.categories", "themes.categories", "figurative.types"


class Heading(str):
    """A coloured column that only names the group to its right."""


Entry = Mapping | str
"""A bare header is a column whose cells are kept, or which another entry's mapping reads."""

ORIGINAL_LAYOUT: tuple[Entry, ...] = (
    ID,
    "IMMAGINE",
    Description("AREA", "localization.area"),
    Term("SESTIERE", "localization.sestiere"),
    Description("DENOMINAZIONE", "localization.location"),
    Description("FUNZIONE ORIGINARIA", "localization.note"),
    Term("FUNZIONE ATTUALE", "localization.function"),
    Term("TIPOLOGIA STRUTTURA", "localization.object_type"),
    Indoors("INTERNO/ESTERNO", "localization.indoor"),
    Term("SUPPORTO", "support.type"),
    Term("MATERIALE", "support.material"),
    Metadatum("DATATI", yes_or_no=True),
    Date(),
    ANTE,
    CHRONOLOGY,
    Metadatum("FIGURATIVI", yes_or_no=True),
    Metadatum("TESTO", yes_or_no=True),
    Metadatum("NUMERI", yes_or_no=True),
    Metadatum("CORNICE", yes_or_no=True),
    Description("TIPO FIGURATIVO", "frame.figure"),
    Description("TIPO CORNICE", "frame.frame"),
    Measures(),
    LineCount("NUMERO RIGHE", "writing.counts"),
    WritingTerm("ALFABETO", "writing.system", "zyyy"),
    "Lingua",
    WritingLanguages(names="Lingua", codes="LINGUA (ISO-639-3)"),
    Metadatum("CODICE GLOTTOLOGICO"),
    Metadatum("TIPOLOGIA GRAFICA"),
    Heading("TECNICA DI ESECUZIONE"),
    Tick("PRESENZA DI DISEGNO PREPARATORIO", TECHNIQUES, "preparation-drawing"),
    Tick("PRESENZA DI PREPARAZIONE DEL SUPPORTO", TECHNIQUES, "preparation"),
    Tick("GRAFFIO", TECHNIQUES, "scratch"),
    Tick("INCISIONE", TECHNIQUES, "engraving"),
    Tick("INTAGLIO", TECHNIQUES, "carving"),
    Tick("DISEGNO", TECHNIQUES, "drawing"),
    Tick("PUNZONATURA", TECHNIQUES, "punching"),
    Tick("A RILIEVO", TECHNIQUES, "relief"),
    Heading("STRUMENTO DI ESECUZIONE"),
    Tick("CHIODO", TOOLS, "nail"),
    Tick("GRADINA", TOOLS, "gradine"),
    Tick("SCALPELLO", TOOLS, "chisel"),
    Tick("SGORBIA", TOOLS, "gouge"),
    Tick("SEGA", TOOLS, "saw"),
    Tick("BOCCIARDA", TOOLS, "bush-hammer"),
    Tick("GRAFITE", TOOLS, "graphite"),
    Tick("MATITA DI PIOMBO", TOOLS, "lead-pencil"),
    Tick("FUMO DI CANDELA", TOOLS, "candlesmoke"),
    Tick("INCHIOSTRO", TOOLS, "ink"),
    Tick("VERNICE", TOOLS, "paint"),
    Tick("LAMA (AFFILATURA)", TOOLS, "blade"),
    Blades("TIPO DI LAMA", TOOLS),
    Heading("CARATTERISTICHE GRAFICHE"),
    WritingTerm(
        "MAIUSCOLO\\MINUSCOLO PREVALENTE", "writing.casing", "undefined", also="TIPOLOGIA GRAFICA"
    ),
    Tick("SISTEMA INTERPUNTIVO", SCRIPT, "punctuation"),
    Tick("NESSI E LEGAMENTI", SCRIPT, "ligature"),
    Tick("ABBREVIAZIONI", SCRIPT, "abbreviation"),
    Heading("MONOGRAMMI, LETTERE SINGOLE, ECC"),
    Tick("MONOGRAMMI", LETTERS, "monogram"),
    Tick("LETTERA SINGOLA", LETTERS, "letter"),
    Tick("LETTERE NON INTERPRETABILI", LETTERS, "unclear"),
    Tick("DISEGNO NON INTERPRETABILE", FIGURES, "unclear"),
    Heading("TIPOLOGIA DI ARGOMENTO"),
    Tick("FUNERARIA", FUNCTIONS, "funerary"),
    Tick("COMMEMORATIVA", FUNCTIONS, "memorial"),
    Tick("FIRMA", FUNCTIONS, "signature"),
    Tick("CELEBRATIVA", FUNCTIONS, "celebratory"),
    Tick("ESORTATIVA", FUNCTIONS, "exhortative"),
    Tick("DIDASCALICA", FUNCTIONS, "didascalic"),
    Tick("INIZIALE\\I NOME PERSONA", THEMES, "initial"),
    Tick("SIGLA", LETTERS, "sigla"),
    Tick("SEGNALETICA", FUNCTIONS, "signaling"),
    Tick("CITAZIONE", FUNCTIONS, "quote"),
    Tick("INFAMANTE", THEMES, "infamous"),
    Tick("SPORT", THEMES, "sport"),
    Tick("PROSTITUZIONE", THEMES, "prostitution"),
    Tick("POLITICA", THEMES, "politics"),
    Tick("RELIGIOSA", THEMES, "religion"),
    Tick("PREGHIERA", THEMES, "prayer"),
    Tick("EX VOTO", THEMES, "ex-voto"),
    Tick("AMORE", THEMES, "love"),
    YesNo("PROSA", "writing.has_prose"),
    YesNo("POESIA", "writing.has_poetry"),
    Tick("PARLANTI", FUNCTIONS, "speaking"),
    Tick("INSULTO", THEMES, "taunt"),
    Tick("IMPRECAZIONI", THEMES, "curse"),
    Heading("CATEGORIE FIGURATIVE"),
    Tick("VOLTI", FIGURES, "hum.face"),
    Tick("BUSTO", FIGURES, "hum.bust"),
    Tick("FIGURA UMANA", FIGURES, "hum.-"),
    Tick("EROTICI", FIGURES, "erotic"),
    Tick("CROCE", FIGURES, "sym.cross"),
    Tick("CUORE", FIGURES, "sym.-"),
    Tick("ARCHITETTURE", FIGURES, "architecture"),
    Tick("PAESAGGI", FIGURES, "landscape"),
    Tick("GEOMETRICO", FIGURES, "geometric"),
    Tick("IMBARCAZIONI", FIGURES, "transport.boat"),
    Tick("PIANTE", FIGURES, "plant"),
    Tick("GIOCO", FIGURES, "game"),
    Tick("ARMA", FIGURES, "war.weapon"),
    Tick("ARMATURA", FIGURES, "war.armor"),
    Tick("STEMMA", FIGURES, "coat-of-arms"),
    Tick("BANDIERA", FIGURES, "flag"),
    Tick("ANIMALE", FIGURES, "ani"),
    Heading("EDIZIONE E COMMENTO"),
    Text(EDITION, "text_note.text"),
    Iconclass(),
    Text("COMMENTO", "comment.text"),
    STATE_NOTE,
    Bibliography(),
    Surveys(),
    "DATA ULTIMA RICOGNIZIONE",
)

LATER_COLUMNS: tuple[Entry, ...] = (
    *("STATO", "CONVALIDA", "AUTORE", Reporter(), "AUTORE SCHEDA", "SEGMENTO PROGETTO"),
    *("CONTESTO ATTUALE DI CONSERVAZIONE", "PROVINCIA", "CITTA'", "LOCALIZZAZIONE"),
    *("TIPOLOGIA ORIGINARIA DELLA STRUTTURA", "IN SITU\\EXTRA SITUM", "ORIGINE", "PROVENIENZA"),
    *("FUNZIONE DELL'EPIGRAFE/GRAFFITO", "GRAFFITO\\EPIGRAFE", "FUNZIONE", "CONTENUTO", "CIFRA"),
    Metadatum(ERA),
    CENTURY,
    *(SECOND_SIZE, "MISURE SUPPORTO", "MISURE SPECCHIO", "SPECCHIO", "CAMPO"),
    *("DAMNATIO", "PRESENZA DI DAMNATIO", "IMPAGINAZIONE DEL TESTO", "NOTE", "RICOGNIZIONE"),
    WritingTerm("TIPOLOGIA DI SCRITTURA", "writing.script", "undefined"),
    YesNo("RIGATURA", "writing.has_ruling"),
    YesNo("RUBRICATURA", "writing.has_rubrics"),
    Tick("LETTERA INCLUSA", SCRIPT, "included-letters"),
    Tick("LETTERA SOVRAPPOSTA", SCRIPT, "overlapping-letters"),
    Tick("SEGNO DI INTERPUNZIONE", SCRIPT, "punctuation-marks"),
    Tick("SOLCO", TECHNIQUES, "groove"),
    Tick("CARATTERI APPLICATI", TECHNIQUES, "applied-letters"),
    Tick("CARBONCINO", TOOLS, "charcoal"),
    Tick("SEPPIA", TOOLS, "sepia"),
    Tick("TRAPANO", TOOLS, "drill"),
    Tick("AUGURALE", FUNCTIONS, "auspicious"),
    Tick("AUTENTICA DI RELIQUIA", FUNCTIONS, "relic-auth"),
    Tick("BOLLO LATERIZIO", FUNCTIONS, "brick-stamp"),
    Tick("CALENDARIO", FUNCTIONS, "calendar"),
    Tick("CONSACRAZIONE", FUNCTIONS, "consecration"),
    Tick("DEDICATORIA", FUNCTIONS, "dedication"),
    Tick("DEVOZIONALE", FUNCTIONS, "devotional"),
    Tick("DOCUMENTARIA", FUNCTIONS, "documentary"),
    Tick("ESEGETICA", FUNCTIONS, "exegetical"),
    Tick("INVOCATIVA", FUNCTIONS, "invocative"),
    Tick("MARCHIO EDILE", FUNCTIONS, "building"),
    Tick("SALUTI", FUNCTIONS, "greeting"),
    Tick("FUNZIONE NON DEFINIBILE", FUNCTIONS, "undefined"),
    Tick("EROTICO (ARGOMENTO)", THEMES, "erotic"),
    Tick("NOME", THEMES, "name"),
    Tick("NOME DI LUOGO", THEMES, "toponym"),
    Tick("PARTI ANATOMICHE", FIGURES, "hum.anatomical"),
    Tick("ABBIGLIAMENTO", FIGURES, "clothing"),
    Tick("SIMBOLO ZODIACO", FIGURES, "sym.zodiac"),
    Tick("GRAFFITO DA AFFILATURA", FIGURES, "sharpening"),
    "LINGUA (FIGURA)",
    StateType(),
)


def _header(entry: Entry) -> str:
    return str(entry) if isinstance(entry, str) else entry.columns[0]


ORIGINAL_HEADERS = tuple(map(_header, ORIGINAL_LAYOUT))
LATER_HEADERS = tuple(map(_header, LATER_COLUMNS))
HEADINGS = frozenset(str(entry) for entry in ORIGINAL_LAYOUT if isinstance(entry, Heading))
MAPPINGS = tuple(e for e in (*ORIGINAL_LAYOUT, *LATER_COLUMNS) if isinstance(e, Mapping))
MAPPING_OF = {column: mapping for mapping in MAPPINGS for column in mapping.columns}
