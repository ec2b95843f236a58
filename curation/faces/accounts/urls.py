from allauth.socialaccount.providers.openid_connect import views as provider
from django.contrib import admin
from django.urls import path
from django.views.decorators.http import require_GET, require_POST

from curation.faces.accounts import views
from curation.faces.accounts.sign_in import with_provider

_SIGN_IN = "accounts/sign-in/<slug:provider_id>/"

# Django and django-allauth look for the names with underscores.
urlpatterns = [
    path("admin/profile/", admin.site.admin_view(views.profile), name="profile"),
    path("accounts/join/<slug:secret>/", views.join, name="join"),
    path("accounts/password/", views.forgotten_password, name="admin_password_reset"),
    path(
        "accounts/password/<slug:uidb64>/<slug:token>/",
        views.NewPassword.as_view(),
        name="password_reset_confirm",
    ),
    path(_SIGN_IN, with_provider(require_POST(provider.login)), name="openid_connect_login"),
    path(
        f"{_SIGN_IN}callback/",
        with_provider(require_GET(provider.callback)),
        name="openid_connect_callback",
    ),
]
