DATETIME_FORMAT = "j b Y, H:i"
# Templates write numbers into coordinates, styles and drawings, which all need a point.
DECIMAL_SEPARATOR = "."
THOUSAND_SEPARATOR = "\u202f"
