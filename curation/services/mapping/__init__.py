"""A scholar's own table or layer, whose columns are in no specification.

A record type registers a `Target` with its `fields`. `surveying` looks at the top of a table, and
`guessing` gives each column a field. `reading` then makes rows of the whole, with `identities`.
"""
