from tests.curation.desk.conftest import contributor, editor, importer
from tests.graffiti.conftest import site
from tests.places.conftest import import_rows

__all__ = ["contributor", "editor", "import_rows", "importer", "site"]
