"""The spreadsheets of the VeLA surveys."""
