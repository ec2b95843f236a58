"""EpiDoc, the TEI XML in which epigraphers exchange editions."""
