from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from curation.services.accounts.models import profile_of
from curation.services.accounts.orcid import parse_orcid
from curation.services.files import clean_text


class ProfileForm(forms.ModelForm):
    orcid = forms.CharField(
        label=_("ORCID iD"),
        required=False,
        max_length=100,
        help_text=_("Optional. With your name, it is the public credit for your later edits."),
    )
    wants_mail = forms.BooleanField(label=_("Mail me what is new in my inbox"), required=False)

    class Meta:
        model = User
        fields: tuple[str, ...] = ("first_name", "last_name", "email")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.profile = profile_of(self.instance)
        self.initial.update(orcid=self.profile.orcid, wants_mail=self.profile.wants_mail)
        if not settings.CURATION_MAIL_SERVER:
            del self.fields["wants_mail"]

    def clean_first_name(self) -> str:
        return clean_text(self.cleaned_data["first_name"])

    def clean_last_name(self) -> str:
        return clean_text(self.cleaned_data["last_name"])

    def clean_orcid(self) -> str:
        return self.cleaned_data["orcid"] and parse_orcid(self.cleaned_data["orcid"])

    def save_profile(self) -> None:
        """Call it once the user is saved."""
        profile, given = self.profile, self.cleaned_data
        profile.orcid, profile.language = given["orcid"], translation.get_language() or ""
        profile.wants_mail = given.get("wants_mail", profile.wants_mail)
        profile.user = self.instance
        profile.save()


class JoinForm(ProfileForm, UserCreationForm):
    field_order = ("first_name", "last_name", "username", "password1", "password2")

    class Meta(UserCreationForm.Meta):
        fields = ("username", "first_name", "last_name", "email")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.fields["username"].help_text = _(
            "To log in with. Letters and figures, with no spaces."
        )
        self.fields["password1"].help_text = _("At least 8 characters, and hard to guess.")
        self.fields["password2"].help_text = ""
