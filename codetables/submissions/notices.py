"""Mail, where the operator has set it up. It goes only to confirmed addresses, and a failure stops nothing."""

import logging
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from codetables.models import Submission, Subscription

LONG_PROOF = timedelta(minutes=2)
logger = logging.getLogger(__name__)


def send(address: str, subject: str, text: str) -> None:
    try:
        send_mail(f"codetables: {subject}", text, None, [address])
    except OSError as error:
        logger.warning("cannot send mail: %r", error)


def _notify(user: User | None, kind: str, subject: str, path: str) -> None:
    if user and user.email and not Subscription.objects.filter(user=user, **{kind: False}).exists():
        site = f"https://{settings.PUBLIC_HOSTS[0]}" if settings.PUBLIC_HOSTS else ""
        text = f"{subject}.\n\n{site}{path}\n\nYou can turn these notices off at {site}{reverse('mail')}\n"
        transaction.on_commit(partial(send, user.email, subject, text))


def about(submission: Submission) -> None:
    """Tell its owner that a long proof has ended, and the holders of the records that it beats."""
    if not settings.HAS_MAIL:
        return
    if timezone.now() - submission.created > LONG_PROOF:
        subject = f"The work on {submission} has ended, with the verdict: {submission.heading}"
        _notify(submission.user, "long_proofs", subject, submission.get_absolute_url())
    if submission.event:
        raised = submission.event.changes.filter(verified__gt=F("old_verified"))
        places = set(raised.values_list("old_code", "cell__n", "cell__k"))
        holders = Submission.objects.filter(
            code__in={code for code, _, _ in places}, event__records__gt=0, stored_it=True
        )
        for holder in holders.exclude(user=submission.user_id or 0).select_related("code", "user"):
            if (code := holder.code) and (code.pk, code.n, code.k) in places:
                _notify(holder.user, "beaten_records", f"Your record {code} has been beaten", holder.cell_url)
