"""Fill in what an older database or backup does not record. Loading the fixtures does this, after a restore too."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import F, Min

from codetables.models import Code, Event, Submission

_DISPUTE = "The independent checker disagrees: "  # version 2 knew a dispute by this start of its reason


def _adopt_old_codes() -> None:
    """Their order of arrival is that of their ids, but the shipped ones came together."""
    old = Code.objects.filter(rank=None)
    firsts = Submission.objects.filter(code__in=old.filter(arrival=Code.Arrival.SUBMISSION)).order_by("-created")
    for code, visitor, user in firsts.exclude(verdict=Submission.Status.DUPLICATE).values_list(
        "code", "visitor", "user"
    ):
        Code.objects.filter(pk=code).update(sender=visitor, is_unconfirmed=user is None)
    shipped = old.filter(arrival=Code.Arrival.FIXTURES)
    shipped.update(rank=shipped.aggregate(first=Min("pk"))["first"])
    old.update(rank=F("pk"))


def _rate_old_events() -> None:
    """Against what is known now, so the cells must be fresh."""
    for event in Event.objects.filter(kind=Event.Kind.RECORD, above=None):
        rises = event.changes.filter(verified__gt=F("old_verified"))
        values = rises.values_list("verified", "cell__exists", "cell__reported")
        margins = [verified - max(exists, reported or 0) for verified, exists, reported in values]
        event.above, event.matched = sum(margin > 0 for margin in margins), margins.count(0)
        event.save()


def _name_withdrawals() -> None:
    old = Code.objects.filter(is_withdrawn=True, withdrawal="")
    old.filter(withdrawal_reason__startswith=_DISPUTE).update(withdrawal=Code.Withdrawal.DISPUTE)
    old.update(withdrawal=Code.Withdrawal.STAFF)


@contextmanager
def upgrading() -> Iterator[None]:
    """Around the loading of the fixtures."""
    _adopt_old_codes()
    _name_withdrawals()
    yield
    _rate_old_events()
