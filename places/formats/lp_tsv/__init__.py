"""LP-TSV 0.5, the table that contributors send to World Historical Gazetteer."""

from places.formats.lp_tsv.format import LpTsv

__all__ = ["LpTsv"]
