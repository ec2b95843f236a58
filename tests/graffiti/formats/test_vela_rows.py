import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from curation.records.documents.changes import Change
from curation.records.documents.shapes import shape_of
from curation.records.documents.validation import Validator
from curation.records.vocabularies.thesaurus import Thesaurus
from graffiti.formats.vela.columns import MAPPING_OF
from graffiti.formats.vela.dating import DATE_COLUMNS
from graffiti.formats.vela.mappings import Interpreter, YesNo
from graffiti.formats.vela.rows import examine, row_of, standard_row, with_row
from graffiti.formats.vela.special_mappings import Surveys
from graffiti.models import Graffito
from tests.graffiti.samples import EVERY_FIELD, document

DROP_DOWN_LISTS = {
    "SESTIERE": "Castello, Dorsoduro, San Marco, Cannareggio",
    "FUNZIONE ATTUALE": "Privata, Pubblica, Religiosa",
    "TIPOLOGIA STRUTTURA": "Abitazione, Chiesa, Chiostro, Condominio, Colonnato, Convento, "
    "Magazzino, Palazzo, Ponte, Pozzo, Prigione, Strada, Statua",
    "SUPPORTO": "Balaustra, Davanzale, Colonna, Gradino, Lapide, Mobilio eclesiastico, Muro, "
    "Panchina, Pavimento, Pilastro, Porta, Pozzo, Stipite, Strada, Volta, Statua",
    "MATERIALE": "Cemento, Intonaco, Legno, Litico, Mattone, Metallo, materiale litico, laterizio",
    "ALFABETO": "LATINO, RUNICO",
    "Lingua": "ARM, CHI, DUT, JPN, GRC, GRE, GER, FRE, ARMENO, CINESE, TEDESCO, GIAPPONSE, "
    "GRECO ANTICO, GRECO MODERNO, GRECO MEDIOEVALE, FRANCESE, INGLESE, VENETO, OLD NORSE",
    "LINGUA (ISO-639-3)": "Ara, LAT, JPN, ITA, GRC, ELL, DEU, FRA, ENG, VEC, NON",
    "TIPO DI LAMA": "Lama dritta, Lama curva",
    "MAIUSCOLO\\MINUSCOLO PREVALENTE": "MAIUSCOLO PREVALENTE, Minuscolo prevalente",
    "TIPOLOGIA DI SCRITTURA": "Capitale, Mercantesca, Gotica, Semigotica",
}

CELLS = st.sampled_from(
    [
        *("si", "no", "n\\d", "NR", "", "-", "Muro", "LAT, ITA", "Interno", "Lama curva", "2"),
        *("1683", "1700", "1722", "XVII secolo", "XI-XII secolo", "Fine XV secolo", "175..."),
        *("04\\03\\2021", "2023-06-07", "7,5x11", "9999x1 m", "A \\ B", "due\nrighe", "x" * 1200),
    ]
) | st.text("0129xXIV/\\-.,?( )c", max_size=9).map(str.strip)
COLUMNS = st.one_of(
    st.sampled_from([*DATE_COLUMNS, *Surveys.columns]),
    st.sampled_from([name for name, m in MAPPING_OF.items() if not isinstance(m, YesNo)]),
    st.sampled_from(["CHIODO", "SEGA", "PROSA", "AUTORE"]),
)
ROWS = st.dictionaries(COLUMNS, CELLS, min_size=4, max_size=12).map(standard_row)


@pytest.fixture
def thesaurus(db):
    return Thesaurus()


def test_every_value_of_the_sheets_drop_down_lists_is_a_shipped_term(thesaurus):
    for column, values in DROP_DOWN_LISTS.items():
        for value in values.split(", "):
            interpreter = Interpreter(thesaurus)
            assert MAPPING_OF[column].get(with_row(document(), {column: value}, interpreter))
            assert (interpreter.new_terms, interpreter.warnings) == ([], []), value


@settings(suppress_health_check=list(HealthCheck))
@given(st.sampled_from([{}, EVERY_FIELD]), st.lists(ROWS, min_size=1, max_size=3))
def test_any_cells_make_a_valid_record_that_gives_them_back(thesaurus, start, rows):
    stored, validator = document(start), Validator()
    validator.thesaurus = thesaurus
    for row in rows:
        examine(row, interpreter := Interpreter(thesaurus))
        before, stored = stored, with_row(stored, row, interpreter)
        change = Change("graffito", "A", {}, new_terms=tuple(interpreter.new_terms))
        assert validator.faults(shape_of(Graffito), stored, before, change) == []
        written = row_of(stored, interpreter)
        assert {column: written.get(column, "") for column in row} == row
        assert with_row(stored, written, interpreter) == stored
        assert row_of(with_row(document(), written, interpreter), interpreter) == written
