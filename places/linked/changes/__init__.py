"""From entries to changes: `other_source` for another project's places, `own_export` for ours."""
