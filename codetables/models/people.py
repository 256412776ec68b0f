import hashlib
import secrets
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from codetables.models.cells import Cell
from codetables.models.codes import Code
from codetables.models.history import Event
from codetables.models.kinship import Kinship
from codetables.models.standing import Standing
from verify.algebra.dimensions import dimension_value, parse_dimension
from verify.models import Job


class Submission(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        RECORD = "record"
        TIE = "tie"
        BELOW = "below"
        DUPLICATE = "duplicate"
        REFUTED = "refuted"
        UNDECIDED = "undecided"
        INVALID = "invalid"

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    job = models.OneToOneField(Job, models.PROTECT)
    q = models.PositiveSmallIntegerField(null=True, help_text="Null if it could not be read")
    n = models.PositiveSmallIntegerField(null=True)
    exact_k = models.CharField(max_length=8)
    notes = models.JSONField(null=True, blank=True, help_text="What was skipped or assumed in reading it")
    batch = models.UUIDField(null=True, db_index=True, help_text="Shared by the codes of one file, if it held several")
    copy_of = models.ForeignKey(
        Code, models.PROTECT, null=True, related_name="+", help_text="If it is the code that its cell derived from this"
    )
    user = models.ForeignKey(User, models.SET_NULL, null=True, blank=True)
    visitor = models.CharField(max_length=64, db_index=True, help_text="Whom the limits count it against")
    key_digest = models.CharField(
        max_length=64, db_default="", default="", help_text="Of the key that stands for an account"
    )
    submitter = models.CharField(max_length=200, blank=True)
    is_hidden = models.BooleanField("hide names and reference", default=False)
    is_private = models.BooleanField(db_default=False, default=False, help_text="Its code is judged, and not stored")
    trial = models.JSONField(null=True, blank=True, help_text="While it is private: what storing its code would do")
    created = models.DateTimeField(default=timezone.now)

    verdict = models.CharField(max_length=16, choices=Status, blank=True)
    code = models.ForeignKey(Code, models.PROTECT, null=True, blank=True)
    stored_it = models.BooleanField(null=True, help_text="Whether `code` came with this submission")
    event = models.ForeignKey(Event, models.PROTECT, null=True, blank=True)
    best_before = models.PositiveSmallIntegerField(null=True, blank=True, help_text="What its cell had verified")

    key: str | None = None  # only on the object that was just made

    def __str__(self) -> str:
        return f"[[{self.n},{self.exact_k}]]_{self.q}" if self.n else "an unreadable code"

    def get_absolute_url(self) -> str:
        return reverse("submission", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.job.state in (*Job.ACTIVE, Job.State.PAUSED)

    @property
    def may_retry(self) -> bool:
        return self.job.state == Job.State.FAILED and self.verdict == self.Status.UNDECIDED

    def has_key(self, key: str) -> bool:
        return bool(self.key_digest) and secrets.compare_digest(self.key_digest, Token.digest_of(key))

    @property
    def may_amend(self) -> bool:
        """Whether it has a code of its own in the table."""
        return bool(self.stored_it and self.code and not self.code.is_withdrawn)

    @property
    def is_retracted(self) -> bool:
        return bool(self.stored_it and self.code and self.code.withdrawal == Code.Withdrawal.RETRACTION)

    @property
    def equivalent_to(self) -> int | None:
        if self.trial:
            return self.trial["equivalent_to"]
        if self.verdict == self.Status.DUPLICATE:
            return self.code_id
        kinship = Kinship.original_of(self.code_id) if self.stored_it else None
        return kinship.other_id if kinship else self.copy_of_id if self.code_id else None

    @property
    def status(self) -> str:
        if not self.is_open:
            return self.verdict
        return self.Status.RUNNING if self.job.state == Job.State.RUNNING else self.Status.QUEUED

    @property
    def standing(self) -> Standing | None:
        """Of a code that was stored, or would be."""
        if self.trial:
            return Standing.__members__.get(self.trial["standing"])
        others = {self.Status.TIE.value: Standing.TIE, self.Status.BELOW.value: Standing.WORSE}
        return self.event.standing if self.event else others.get(self.status)

    @property
    def raised(self) -> int:
        return self.trial["raised"] if self.trial else self.event.raised if self.event else 0

    @property
    def heading(self) -> str:
        return self.standing.heading if self.standing else self.status

    @property
    def explanation(self) -> str:
        return self.standing.explained(self.q or 2) if self.standing else ""

    @property
    def cell_url(self) -> str:
        return Cell(q=self.q or 2, n=self.n or 1, k=int(parse_dimension(self.exact_k))).get_absolute_url()

    @property
    def shows_text(self) -> bool:
        return not self.is_hidden and not (self.code and self.code.is_hidden)

    @property
    def public_notes(self) -> list[str]:
        """They quote the file."""
        return (self.notes or []) * self.shows_text

    def siblings(self) -> list["Submission"]:
        """All the codes of its file, in order, if there were several."""
        together = Submission.objects.filter(
            Q(is_private=False) | Q(is_private=self.is_private), batch=self.batch
        ).select_related("job", "event", "code")
        return list(together.order_by("job")) if self.batch else []

    @property
    def k_value(self) -> int | str | None:
        return dimension_value(parse_dimension(self.exact_k)) if self.n else None

    @property
    def witness(self) -> str | None:
        return self.job.outcome["entry"]["proof"]["witness"] if self.job.outcome else None

    @property
    def reason(self) -> str | None:
        error = "" if "rivals" in self.job.outcome else self.job.error  # a failed comparison is no fault of the code
        return error or self.job.outcome.get("reason")


class Token(models.Model):
    """An API token. Only its digest is kept, so a backup gives nobody a way in."""

    user = models.OneToOneField(User, models.CASCADE, related_name="api_token")
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"token of {self.user}"

    @staticmethod
    def digest_of(key: str) -> str:
        return hashlib.sha256(key.encode(errors="replace")).hexdigest()

    @classmethod
    def issue(cls, user: User) -> str:
        """A new key, which replaces the user's old one."""
        key = secrets.token_hex(24)
        cls.objects.update_or_create(user=user, defaults={"digest": cls.digest_of(key), "created": timezone.now()})
        return key


class Subscription(models.Model):
    """Which notices an account wants. Without a row, all."""

    user = models.OneToOneField(User, models.CASCADE)
    long_proofs = models.BooleanField(default=True)
    beaten_records = models.BooleanField(default=True)

    def __str__(self) -> str:
        return f"notices for {self.user}"


class Attempt(models.Model):
    """One act that counts against a rate limit. In the database, so that limits hold across processes."""

    kind = models.CharField(max_length=16)
    visitor = models.CharField(max_length=64, db_index=True)
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"{self.kind} by {self.visitor}"
