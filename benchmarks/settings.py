"""The product's own settings, with the stock application beside it."""

from curation.settings import *  # noqa: F403
from curation.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "benchmarks.stock"]
ROOT_URLCONF = "benchmarks.stock.urls"
