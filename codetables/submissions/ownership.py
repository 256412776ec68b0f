"""Who owns a submission, and what they may do with it."""

from django.db import transaction
from django.http import HttpRequest

from codetables.models import Code, Submission
from codetables.submissions import publishing, throttle
from codetables.submissions.intake import requeue, require_room
from codetables.table import updates
from verify.documents import Description
from verify.limits import InvalidInput
from verify.models import Job
from verify.queue import jobs

SESSION_KEY = "submissions"
MAX_REMEMBERED = 200
ACTIONS = "pause", "resume", "cancel", "retry", "retract", "publish", "delete"


def remember(request: HttpRequest, submission: Submission) -> None:
    """An anonymous submission belongs to the browser that sent it."""
    request.session[SESSION_KEY] = [*request.session.get(SESSION_KEY, []), str(submission.pk)][-MAX_REMEMBERED:]


def is_sender(request: HttpRequest, submission: Submission) -> bool:
    """By the account, or else by the key. Cookies of an anonymous browser do not count here."""
    return (
        submission.user_id == request.user.pk if submission.user_id else submission.has_key(request.GET.get("key", ""))
    )


def is_owner(request: HttpRequest, submission: Submission) -> bool:
    is_remembered = not submission.user_id and str(submission.pk) in request.session.get(SESSION_KEY, [])
    return is_remembered or is_sender(request, submission)


def _own_code(submission: Submission) -> Code:
    if not submission.may_amend or not submission.code:
        raise throttle.Refused("this submission has no code of its own in the table", 409)
    throttle.take("submissions", submission.visitor)
    return submission.code


def correct_credit(submission: Submission, credit: Description) -> None:
    if submission.copy_of_id:
        raise throttle.Refused("this code is derived from a stored one, and shares its credit", 409)
    updates.correct_credit(_own_code(submission), credit)
    submission.refresh_from_db()


@transaction.atomic
def _end_privacy(submission: Submission, action: str) -> None:
    """Under the job's lock, so that a proof which ends meanwhile sees one state or the other."""
    job = Job.objects.select_for_update().get(pk=submission.job_id)
    if not (private := Submission.objects.filter(pk=submission.pk, is_private=True)).exists():
        raise throttle.Refused("this submission is not private", 409)
    if action == "delete":
        private.delete()
        job.delete()
    else:
        private.update(is_private=False, trial=None)
        if not Submission.objects.get(pk=submission.pk).is_open:
            publishing.publish(job)


def control(submission: Submission, action: str) -> None:
    """Only staff can reopen one that has ended, unless a cap or a fault stopped it."""
    if action not in ACTIONS:
        raise InvalidInput(f"the action must be one of {', '.join(ACTIONS)}")
    if action in ("publish", "delete"):
        _end_privacy(submission, action)
    elif action == "retract":
        updates.set_withdrawn(_own_code(submission), True, "Its submitter retracted it.", Code.Withdrawal.RETRACTION)
    elif action == "retry":
        if not submission.may_retry:
            raise throttle.Refused("only a submission that a cap or a fault has stopped can be tried again", 409)
        throttle.take("submissions", submission.visitor)
        require_room(submission.visitor, 1)
        requeue(submission.job_id)
    elif submission.is_open:
        {"pause": jobs.pause, "resume": jobs.unpause, "cancel": jobs.cancel}[action](submission.job_id)
    else:
        raise throttle.Refused("this submission has ended already", 409)
    if action != "delete":
        submission.refresh_from_db()
