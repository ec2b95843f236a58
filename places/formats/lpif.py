from collections.abc import Iterator

from curation.exchange.exporting import dialect_chunks
from curation.exchange.formats import Export, JsonFormat
from curation.publishing.dialects import dialects_of


class Lpif(JsonFormat):
    name = "lpif"
    label = "Linked Places (LPIF)"
    kind = "place"
    readable = False

    def write(self, export: Export) -> Iterator[bytes]:
        return dialect_chunks(dialects_of(self.kind)[self.name], export)
