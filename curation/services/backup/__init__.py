"""The whole database in one file, which any later release on any supported PostgreSQL restores.

The file is a zip of each table in COPY's text form, and the list of migrations that had been
applied. It holds no schema: a restore builds that from the migrations. So, unlike pg_dump's
output, it also moves from a newer PostgreSQL to an older one, and needs no matching client.
"""
