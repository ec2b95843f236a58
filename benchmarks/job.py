"""`python -m benchmarks.job NAME DUMPS SCRATCH`: one job, on the database of the environment."""

import sys
from pathlib import Path

import django

if __name__ == "__main__":
    django.setup()
    from benchmarks.jobs import JOBS
    from curation.ground.database.readiness import ready_database

    ready_database()
    JOBS[sys.argv[1]](Path(sys.argv[2]), Path(sys.argv[3]))
