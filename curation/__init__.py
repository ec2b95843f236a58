"""Curation: places, people and graffiti, with one previewed and undoable way to edit them.

What the record types share stands on four floors, and imports only go down:

    faces      the admin, the public site, the API, the commands, serving
    services   files, publishing, matching, merging, jobs, quality
    records    vocabularies; what a record is; plan and apply; its past
    ground     values, and the database
"""

from curation import former_paths

former_paths.install()
