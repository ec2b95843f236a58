"""Files in and out: the reader, the format registry, imports and exports."""
