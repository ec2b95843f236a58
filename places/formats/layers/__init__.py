"""Places and locations as GIS layers with flat attributes: exported, served and read back."""
