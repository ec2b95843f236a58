"""The columns that an overlay shares with the Pleiades dump, from which it derives."""

from curation.services.exchange.tables import Column, TableFormat
from curation.services.exchange.widgets import (
    GeometryWidget,
    IdWidget,
    ListWidget,
    TermListWidget,
    TermWidget,
)
from places.formats.widgets import ConnectionsWidget, PlaceIdWidget
from places.models import LANGUAGES, PERIODS, TYPES


class PleiadesColumns(TableFormat):
    """Each field is named after the document's field that it fills."""

    kind = "place"

    id = Column("id", IdWidget())
    place = Column("pid", PlaceIdWidget())
    creators = Column("creators", ListWidget(joiner=", "))
    title = Column("title")
    description = Column("description")
    tags = Column("tags", ListWidget(joiner=", "))
    periods = Column("timePeriodsKeys", TermListWidget(PERIODS))
    types = Column("featureTypes", TermListWidget(TYPES), aliases=["featureType"])
    geometry = Column("geometry", GeometryWidget())
    attested = Column("nameAttested")
    language = Column("nameLanguage", TermWidget(LANGUAGES))
    romanized = Column("nameTransliterated")
    connections = Column("connectsWith", ConnectionsWidget())
