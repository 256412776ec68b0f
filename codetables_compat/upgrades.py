"""Fill in what an older database or backup does not record. Loading the fixtures does this, after a restore too."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from django.db.models import F, Min

from codetables.models import Change, Code, Event, Submission
from codetables.table.credit import may_hold_record
from verify.bounds.routes import reach
from verify.bounds.seeds import Origin

_MIXED_CREDITS = {
    "This project's search found the generators.": "This project's search",
    "Parameters of Ezerman": "This project's random search",
}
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


def _find_first_submissions() -> None:
    """The earliest submission of a code, by its sender, is the one that brought it."""
    old = Submission.objects.filter(stored_it=None).exclude(code=None)
    own = old.filter(code__arrival=Code.Arrival.SUBMISSION, visitor=F("code__sender"))
    firsts = dict(own.exclude(verdict=Submission.Status.DUPLICATE).order_by("-created").values_list("code", "pk"))
    old.filter(pk__in=firsts.values()).update(stored_it=True)
    old.update(stored_it=False)


def _unmix_credits() -> None:
    """Version 2 wrote the parameters' credit into the references of the project's finds."""
    finds = Code.objects.exclude(arrival=Code.Arrival.SUBMISSION).filter(authors="")
    for old in set(finds.filter(reference__contains="arameters").values_list("reference", flat=True)):
        for start, new in _MIXED_CREDITS.items():
            if old.startswith(start):
                finds.filter(reference=old).update(reference=new)


def _give_changes_their_origins() -> None:
    """Only the code was logged. Where that alone explains the old value, the chain can be shown."""
    old = (
        Change.objects.filter(old_origin=None)
        .select_related("cell", "old_code")
        .defer("old_code__description", "old_code__proof")
    )
    changes = list(old.exclude(old_code=None))
    for change in changes:
        cell, code = change.cell, change.old_code
        assert code
        is_current = (change.old_code_id, change.old_verified) == (cell.code_id, cell.verified)
        is_plain = (
            code.q == cell.q
            and reach(code.stored.parameters, np.array(cell.n), np.array(cell.k))[0] == change.old_verified
        )
        change.old_origin = cell.origin if is_current else Origin(code.pk).packed() if is_plain else 0
    Change.objects.bulk_update(changes, ["old_origin"], batch_size=500)


def _count_old_records() -> None:
    for event in Event.objects.filter(kind=Event.Kind.RECORD, records=None).select_related("code"):
        rises = event.changes.filter(verified__gt=F("old_verified")).select_related("cell")
        passed = (each.cell for each in rises if each.verified > max(each.cell.exists, each.old_reported or 0))
        event.records = min(event.above or 0, sum(may_hold_record(cell, event.code) for cell in passed if event.code))
        event.save()


@contextmanager
def upgrading() -> Iterator[None]:
    """Around the loading of the fixtures."""
    _adopt_old_codes()
    _name_withdrawals()
    _find_first_submissions()
    _unmix_credits()
    _give_changes_their_origins()
    yield
    _rate_old_events()
    _count_old_records()
