"""Where the data lives and how the site is served."""

import os

import dj_database_url

DEBUG = False
SECRET_KEY = os.environ.get("CURATION_SECRET_KEY", "")
DATABASES = {"default": dj_database_url.config()}
STATIC_URL = "/static/"

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
