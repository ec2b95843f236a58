"""Which column each header of a sheet is, in any of VeLA's layouts."""

from collections.abc import Sequence

from curation.services.exchange.sheets import header_key
from graffiti.formats.vela.columns import (
    ERA,
    ID,
    LATER_HEADERS,
    ORIGINAL_HEADERS,
    SECOND_SIZE,
    SIZE,
    VERSION,
)

# Our header, then the specification's name for it and the spellings and typos of real sheets.
_SPELLINGS = (
    ("IMMAGINE", "image"),
    ("SESTIERE", "sestriere"),
    ("TERMINUS POST QUEM", "terminus post"),
    ("TERMINUS ANTE QUEM", "terminus ante"),
    ("NUMERI", "numero"),
    ("LINGUA (ISO-639-3)", "lingua ISO"),
    ("TECNICA DI ESECUZIONE", "tecnica esecuzione"),
    ("PRESENZA DI DISEGNO PREPARATORIO", "presenza di disegno"),
    ("PRESENZA DI PREPARAZIONE DEL SUPPORTO", "PRESENZA DI PREPAZIONE DEL SUPPORTO"),
    ("MATITA DI PIOMBO", "MATTITA DI PIOMBO"),
    ("FUMO DI CANDELA", "FUMO DI CANDELLA"),
    ("MAIUSCOLO\\MINUSCOLO PREVALENTE", "maiuscolo/minuscolo"),
    ("MONOGRAMMI, LETTERE SINGOLE, ECC", "monogrammi, lettere singole, etcc."),
    ("CELEBRATIVA", "CELEBRETIVA"),
    ("GRAFFITO DA AFFILATURA", "GRAFITTO DA AFFILITURA"),
    ("TIPOLOGIA DI SCRITTURA", "TIPOLOGIA SCRITTURA"),
    ("CARBONCINO", "CARBOCINO"),
)
# The redesign of late 2024, which we call the 2025 layout, renamed most columns.
_RENAMED_IN_2025 = {
    "CENTRI/LOCALITA'": "SESTIERE",
    "DENOMINAZIONE STRUTTURA": "DENOMINAZIONE",
    "FUNZIONE ORIGINARIA DELLA STRUTTURA": "FUNZIONE ORIGINARIA",
    "TIPOLOGIA ATTUALE STRUTTURA": "TIPOLOGIA STRUTTURA",
    "PROVENIANZA": "PROVENIENZA",
    "MATERIA": "MATERIALE",
    "DATAZIONE": "DATATI",
    "TERMINE POST QUEM": "TERMINUS POST QUEM",
    "TERMINE ANTE QUEM": "TERMINUS ANTE QUEM",
    "FIGURATIVO": "FIGURATIVI",
    "TIPO DI CORNICE": "TIPO CORNICE",
    "SCRITTURA": "TIPOLOGIA GRAFICA",
    "TIPOLOGIA GRAFICA CARATTERI LATINI": "TIPOLOGIA DI SCRITTURA",
    "TECNICA DI ESECUZIONE DELLA SCRITTURA": "TECNICA DI ESECUZIONE",
    "SEGNI GRAFICI PARTICOLARI": "CARATTERISTICHE GRAFICHE",
    "SGRAFFIO": "GRAFFIO",
    "STRUMENTO ACUMINATO": "CHIODO",
    "STURMENTO ACCUMINATO": "CHIODO",
    "PUNTEGGIATURA": "SISTEMA INTERPUNTIVO",
    "SEGNI DI INTERPUNZIONE": "SEGNO DI INTERPUNZIONE",
    "LETTERE INCLUSE": "LETTERA INCLUSA",
    "LETTERE SOVRAPPOSTE": "LETTERA SOVRAPPOSTA",
    "MONOGRAMMA": "MONOGRAMMI",
    "ABBREVIAZIONE": "ABBREVIAZIONI",
    "NESSO E LEGAMENTO": "NESSI E LEGAMENTI",
    "DATA PRIMA RICOGNIZIONE": "DATA PRIMO RILIEVO",
    "AUTENTICA DI RELIQUIE": "AUTENTICA DI RELIQUIA",
    "CELEBRATIVO": "CELEBRATIVA",
    "COMMEMORATIVO": "COMMEMORATIVA",
    "DEDICATORIO": "DEDICATORIA",
    "DIDASCALICO": "DIDASCALICA",
    "DOCUMENTARIO": "DOCUMENTARIA",
    "ESEGETICO": "ESEGETICA",
    "ESORTATIVO": "ESORTATIVA",
    "FUNERARIO": "FUNERARIA",
    "IMPRECAZIONE": "IMPRECAZIONI",
    "INVOCATIVO": "INVOCATIVA",
    "PARLANTE": "PARLANTI",
    "POLITICO": "POLITICA",
    "RELIGIOSO": "RELIGIOSA",
    "SALUTO": "SALUTI",
    "SEGNALETICO": "SEGNALETICA",
    "ARCHITETTURA": "ARCHITETTURE",
    "EROTICO": "EROTICI",
    "FIGURA ANIMALE": "ANIMALE",
    "FIGURA GEOMETRICA": "GEOMETRICO",
    "FIGURA VEGETALE": "PIANTE",
    "PIANTA": "PIANTE",
    "IMBARCAZIONE": "IMBARCAZIONI",
    "PAESAGGIO": "PAESAGGI",
    "SIMBOLO ZODIACALE": "SIMBOLO ZODIACO",
    "VOLTO": "VOLTI",
}
_ONLY_IN_2025 = {"data": "CRONOLOGIA", "cronologia": ERA}
# Headers that come twice in the 2025 layout, by the group that they stand in.
_GROUP_OPENERS = {"funzione": "topics", "contenuto": "topics", "figurativo": "figures"}
_IN_GROUP = {("topics", "erotico"): "EROTICO (ARGOMENTO)", ("figures", "lingua"): "LINGUA (FIGURA)"}

KNOWN_HEADERS = (*ORIGINAL_HEADERS, *LATER_HEADERS, VERSION)
_RENAMED = {header_key(theirs): ours for theirs, ours in _RENAMED_IN_2025.items()}
_COLUMNS = {
    **{header_key(header): header for header in KNOWN_HEADERS},
    **{header_key(theirs): ours for ours, theirs in _SPELLINGS},
    **_RENAMED,
}
_GONE_IN_2025 = {header_key(ours) for ours in _RENAMED.values() if ours in ORIGINAL_HEADERS}


def columns_of(headers: Sequence[str]) -> list[str | None]:
    """Our name for each header. None if it is unknown, or a repeat that no group explains."""
    keys = [header_key(header) for header in headers]
    is_2025 = sum(key in _RENAMED for key in keys) > sum(key in _GONE_IN_2025 for key in keys)
    columns: list[str | None] = []
    group = ""
    for key in keys:
        group, column = _GROUP_OPENERS.get(key, group), _COLUMNS.get(key)
        if is_2025:
            column = _IN_GROUP.get((group, key)) or _ONLY_IN_2025.get(key) or column
        if column == SIZE and SIZE in columns:
            column = SECOND_SIZE
        columns.append(None if column in columns else column)
    if ID not in columns and "" in headers and any(columns):
        columns[headers.index("")] = ID
    return columns
