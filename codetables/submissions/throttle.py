"""Limits for each visitor."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from codetables.models import Attempt


class Refused(Exception):
    """A request that is sound, but not allowed now."""

    def __init__(self, message: str, status: int, retry_after: int | None = None) -> None:
        super().__init__(message)
        self.status, self.headers = status, {"Retry-After": str(retry_after)} if retry_after else {}


def address_of(request: HttpRequest) -> str:
    """A keyed digest, so that no addresses are stored. One IPv6 host has a whole /64."""
    text = request.META.get("REMOTE_ADDR", "")
    if "." in (port := str(request.META.get("REMOTE_PORT", ""))):  # Waitress cuts a forwarded ::ffff:a.b.c.d in two
        text = f"{text}:{port}"
    with suppress(ValueError):
        if isinstance(address := ip_address(text), IPv6Address):
            text = str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return salted_hmac("visitor", text).hexdigest()


def visitor_of(request: HttpRequest) -> str:
    return f"user {request.user.pk}" if request.user.is_authenticated else address_of(request)


def take(kind: str, visitor: str) -> Attempt:
    """Count one act, or refuse it. It is saved first, so that simultaneous requests see each other."""
    (allowed, minutes), now = settings.RATES[kind], timezone.now()
    Attempt.objects.filter(expires__lte=now).delete()
    Session.objects.filter(expire_date__lte=now).delete()  # whatever makes a session comes through here
    attempt = Attempt.objects.create(kind=kind, visitor=visitor, expires=now + timedelta(minutes=minutes))
    earlier = Attempt.objects.filter(kind=kind, visitor=visitor, pk__lt=attempt.pk).order_by("expires")
    if len(ends := list(earlier.values_list("expires", flat=True))) >= allowed:
        attempt.delete()
        wait = int((ends[0] - now).total_seconds()) + 1
        message = f"the limit is {allowed} {kind} in {minutes} minutes; try again in {wait // 60 + 1} min"
        raise Refused(message, 429, wait)
    return attempt


@contextmanager
def taking(kind: str, visitor: str, count: int) -> Iterator[None]:
    """All or none, and none if the block fails. Not inside a transaction, where other requests could not see them."""
    attempts: list[Attempt] = []
    try:
        attempts.extend(take(kind, visitor) for _ in range(count))
        yield
    except Exception:
        Attempt.objects.filter(pk__in=[each.pk for each in attempts]).delete()
        raise


class LoginBackend(ModelBackend):
    """Counts failed logins, on the site and in the admin alike."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> User | None:
        attempt = request and take("failed logins", address_of(request))
        user = super().authenticate(request, username, password, **more)
        if user and attempt:
            attempt.delete()
        return user
