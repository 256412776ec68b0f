"""Publish a submission's verdict when its proof ends."""

import logging
from typing import Any

from django.db import transaction

from codetables.models import Code, Submission
from codetables.table import second_proofs, updates
from verify.documents import Entry
from verify.models import Job
from verify.queue.worker import FAULT
from verify.sandbox.process import Overrun

Status = Submission.Status
NOT_THE_CODES_FAULT = FAULT, Overrun.PREFIX
logger = logging.getLogger(__name__)


def _status_of(addition: updates.Addition) -> str:
    if addition.event:
        return Status.RECORD
    if not addition.is_new:
        return Status.DUPLICATE
    return Status.TIE if addition.code.d_lower == addition.best_before else Status.BELOW


def _as_a_copy(entry: Entry, base: Code) -> Entry:
    """If a copy proves more than the site knew, the credit goes to the code that it is derived from."""
    reference = ". ".join(filter(None, [f"Derived from {base}", base.public_reference]))[:1000]
    return entry | {"description": entry["description"] | {"authors": base.public_authors, "reference": reference}}


def _store(submission: Submission, only_a_record: bool) -> None:
    entry, is_unconfirmed = submission.job.outcome["entry"], not submission.user_id
    if entry["facts"].get("extension_searched"):  # then it is no longer the code that was compared
        submission.copy_of = None
    if base := submission.copy_of:
        entry, is_unconfirmed = _as_a_copy(entry, base), base.is_unconfirmed
    credit = {"submitter": submission.submitter, "sender": submission.visitor, "is_hidden": submission.is_hidden}
    with transaction.atomic():
        [addition] = updates.add_codes([entry], Code.Arrival.SUBMISSION, is_unconfirmed=is_unconfirmed, **credit)
        is_mere_copy = base and addition.code.d_lower <= addition.best_before
        if is_mere_copy or (only_a_record and not addition.event):
            transaction.set_rollback(True)
            if is_mere_copy and not submission.code:
                submission.verdict, submission.code = Status.DUPLICATE, base
        elif addition.event or not submission.code:  # a job that is run again is no duplicate of itself
            submission.verdict, submission.code = _status_of(addition), addition.code
            submission.event, submission.best_before = addition.event, addition.best_before
            if addition.event and addition.event.above:
                second_proofs.enqueue(addition.code)


def publish(job: Job, **_: Any) -> None:
    if not (submission := Submission.objects.filter(job=job).first()):
        return
    submission.job, status = job, job.outcome.get("status")
    if not submission.code:
        is_invalid = job.state == Job.State.FAILED and not job.outcome and not job.error.startswith(NOT_THE_CODES_FAULT)
        submission.verdict = (
            Status.INVALID if is_invalid else Status.REFUTED if status == "refuted" else Status.UNDECIDED
        )
    # Without a claim, the part of the distance that was proved in time may be a record already.
    is_open_ended = status == "undecided" and not job.request.get("claim", {}).get("d")
    if job.state == Job.State.DONE and (status == "confirmed" or is_open_ended):
        _store(submission, only_a_record=is_open_ended)
    submission.save()
    logger.info("submission %s of %s: %s", submission.pk, submission, submission.verdict)
