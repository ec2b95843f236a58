"""The lowest floor: values (dates, geometry, links, text) and the database. It knows no record."""
