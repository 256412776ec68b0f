"""An account's address, its notices, and a forgotten password. All need the operator's mail server."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy

from codetables.models import Subscription
from codetables.pages.views.lookups import Missing
from codetables.submissions import notices, throttle
from verify.limits import InvalidInput

View = Callable[..., HttpResponse]
LINK_SECONDS = 2 * 86400


class MailForm(forms.Form):
    address = forms.EmailField(required=False, help_text="It is never shown. Leave it empty for no mail.")
    long_proofs = forms.BooleanField(label="Tell me when a long proof has ended", required=False)
    beaten_records = forms.BooleanField(label="Tell me when a record of mine is beaten", required=False)


def needs_mail(view: View) -> View:
    @wraps(view)
    def wrapper(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not settings.HAS_MAIL:
            raise Missing("This site sends no mail. Its staff can reset a password.")
        return view(request, **arguments)

    return wrapper


@needs_mail
@login_required
def preferences(request: HttpRequest) -> HttpResponse:
    assert isinstance(user := request.user, User)
    chosen = Subscription.objects.get_or_create(user=user)[0]
    initial = {"address": user.email, "long_proofs": chosen.long_proofs, "beaten_records": chosen.beaten_records}
    if not (form := MailForm(request.POST or None, initial=initial)).is_valid():
        return render(request, "accounts/mail.html", {"form": form, "title": "Mail", "action": "Save"})
    address = form.cleaned_data.pop("address")
    Subscription.objects.filter(user=user).update(**form.cleaned_data)
    if address and address != user.email:
        throttle.take("mails", throttle.address_of(request))
        link = reverse("confirm-address", args=[signing.dumps([user.pk, address], salt="address")])
        notices.send(
            address, "confirm your address", f"If you asked for this, open {request.build_absolute_uri(link)}\n"
        )
        return redirect("mail-sent")
    User.objects.filter(pk=user.pk).update(email=address)
    return redirect("account")


@needs_mail
@login_required
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    try:
        pk, address = signing.loads(token, salt="address", max_age=LINK_SECONDS)
    except signing.BadSignature:
        raise InvalidInput("this link is damaged or too old; ask for a new one") from None
    if pk != request.user.pk:
        raise throttle.Refused("this link belongs to another account", 403)
    User.objects.filter(pk=pk).update(email=address)
    return redirect("mail")


@needs_mail
def sent(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/mail.html", {"title": "Look for our mail"})


@needs_mail
def forgot(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        throttle.take("mails", throttle.address_of(request))
    context = {"title": "Forgotten password", "action": "Send a link"}
    options = {"template_name": "accounts/mail.html", "success_url": reverse("mail-sent"), "extra_context": context}
    response: HttpResponse = auth.PasswordResetView.as_view(**options)(request)  # type: ignore[assignment]
    return response


reset = auth.PasswordResetConfirmView.as_view(
    template_name="accounts/mail.html",
    success_url=reverse_lazy("login"),
    extra_context={"title": "A new password", "action": "Save"},
)
