"""The format registry, detection, imports and exports."""
