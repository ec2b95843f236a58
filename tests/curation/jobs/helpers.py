"""Short ways to do what the owner of a job does."""

import csv
import io

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from curation.services.jobs.models import Job

UPLOAD = "/admin/places/place/import/"


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def sheet(*rows, name="overlay.csv", encoding="utf-8"):
    """Rows are dicts; the header is every key that any of them has."""
    writer = csv.DictWriter(text := io.StringIO(), list({key: 0 for row in rows for key in row}))
    writer.writeheader()
    writer.writerows(rows)
    return SimpleUploadedFile(name, text.getvalue().encode(encoding))


def update(key="1", version=1, **cells):
    return {"id": key, "version": version, "creators": "Tester", **cells}


def creation(title, **cells):
    return update("-1", "", title=title, description="Invented", initialProvenance="Test") | cells


def upload(client, *files, **options):
    response = client.post(UPLOAD, {"file": list(files), **options})
    assert response.status_code == 302, response.context["form"].errors
    return Job.objects.latest("pk")


def act(client, job, action, **data):
    """Presses a button on the page as it was when `job` was loaded, and gives the job as it is."""
    data = {"action": action, "fingerprint": job.fingerprint, **data}
    assert client.post(job.get_absolute_url(), data).status_code == 302
    return Job.objects.get(pk=job.pk)


def shown(client, job, **query):
    response = client.get(job.get_absolute_url(), query)
    assert response.status_code == 200
    return response.text


def downloaded(client, job, role):
    return client.get(job.files.get(role=role).get_absolute_url()).getvalue()


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))
