"""Take in a code, from the form or the API."""

import secrets
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any
from uuid import uuid4

import numpy as np
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest

from codetables.models import Cell, Code, Submission, Token
from codetables.models.standing import Standing
from codetables.submissions import pools, throttle
from codetables.table import long_cells, sheet
from codetables.table.derivations import Derivation
from verify.bounds.grid import Grid
from verify.bounds.rules import Parameters
from verify.bounds.seeds import Origin, Seed
from verify.documents import Description
from verify.limits import MAX_UPLOAD_BYTES, InvalidInput, require_at_most
from verify.messages import Found
from verify.models import Job, Unit
from verify.queue import jobs
from verify.sandbox.requests import ReadUpload

SMALL_BITS = 400  # in the X half of a row


@dataclass(frozen=True)
class Upload:
    files: list[tuple[str, bytes]]  # one, or Hx and Hz
    q: int | None = None
    layout: str | None = None
    extras: Description = field(default_factory=Description)  # a claim and credit that override the file's
    skip_unknown: bool = False

    def read(self, visitor: str, preview: bool = False) -> list[Found]:
        require_at_most(sum(len(data) for _, data in self.files), MAX_UPLOAD_BYTES, "the size of the upload in bytes")
        files = [[name, b64encode(data).decode()] for name, data in self.files]
        most, seconds = settings.CODES_PER_UPLOAD, settings.REBUILD_SECONDS
        request = ReadUpload(
            files, self.q, self.layout, self.extras, preview, most, seconds=seconds, skip_unknown=self.skip_unknown
        )
        return pools.read(request, visitor)


def budget_of(request: HttpRequest) -> int:
    return settings.ACCOUNT_BUDGET if request.user.is_authenticated else settings.ANONYMOUS_BUDGET


@contextmanager
def _admitted(request: HttpRequest, kind: str) -> Iterator[str]:
    """Yields the visitor. A try that found the server busy does not count against them."""
    if not request.user.is_authenticated and not settings.ALLOW_ANONYMOUS:
        raise throttle.Refused("this site takes submissions only from accounts; sign in, or send a token", 403)
    attempt = throttle.take(kind, visitor := throttle.visitor_of(request))
    try:
        yield visitor
    except throttle.Refused as refusal:
        if refusal.status == 503:
            attempt.delete()
        raise


def require_room(visitor: str, adding: int) -> None:
    waiting = Submission.objects.filter(visitor=visitor, job__state__in=(*Job.ACTIVE, Job.State.PAUSED))
    if waiting.count() + adding > settings.QUEUE_PER_VISITOR:
        message = f"the limit is {settings.QUEUE_PER_VISITOR} unfinished submissions; wait for one, or cancel it"
        raise throttle.Refused(message, 429, 60)


def _is_small(q: int, n: int) -> bool:
    return n * (q - 1).bit_length() <= SMALL_BITS


def choose_lane(job: Job, q: int, n: int) -> None:
    """Even the first step for a large code may take a minute, which small ones must not wait for."""
    if not _is_small(q, n):
        job.units.update(lane=Unit.Lane.LONG)


@transaction.atomic
def requeue(job_id: int) -> None:
    jobs.resume(job_id)
    for submission in Submission.objects.filter(job=job_id).select_related("job"):
        choose_lane(submission.job, submission.q or 2, submission.n or 1)


def _own_cell(found: Found) -> Cell:
    return long_cells.cell_at(found["q"], found["n"], int(Fraction(found["k"])))


def _original_of(found: Found) -> Code | None:
    """The stored code from which the cell derives this very stabilizer, if it does."""
    if "error" in found or Code.objects.filter(fingerprint=found["fingerprint"]).exists():
        return None
    cell = _own_cell(found)
    for pure in {cell.pure_origin: True, cell.origin: False}.values():
        if len((derivation := Derivation.of_cell(cell, pure)).steps) > 1:
            with suppress(InvalidInput):  # it passed a cap, so nobody has downloaded it either
                if pools.fingerprint(derivation.recipe(), _is_small(cell.q, cell.n)) == found["fingerprint"]:
                    return derivation.base
    return None


def _outlook(found: Found) -> dict[str, Any]:
    """What the moves would make of the code if it is pure."""
    code, own_cell = Parameters(found["q"], found["n"], Fraction(found["k"]), found["d"], found["d"]), _own_cell(found)
    cells = sheet.read(code.q, [*sheet.KNOWN, "is_compared"])
    if not own_cell.has_history:
        cells = {
            name: np.append(column, getattr(own_cell, name) or column.dtype.type()) for name, column in cells.items()
        }
    (grid := Grid(code.q, cells["n"], cells["k"])).sow([Seed(Origin(1), code)])
    d, steps = grid.best.d, grid.best.steps
    gains = np.flatnonzero(d > cells["verified"])
    margins, nearest = (d - sheet.known(cells))[gains], gains[np.argsort(steps[gains], kind="stable")[:12]]
    records = int((margins > 0)[sheet.may_hold_records(code.q, cells)[gains]].sum())
    standing = Standing.of((margins > 0).sum(), (margins == 0).sum(), len(gains), own_cell.verified == code.d, records)
    examples = Cell.objects.filter(pk__in=cells["id"][nearest].tolist()).order_by("pk")
    outlook = {"cell": own_cell, "gains": len(gains), "examples": examples, "standing": standing}
    stored = Code.objects.filter(fingerprint=found["fingerprint"]).first()
    return outlook | {"explanation": standing.explained(code.q), "stored": stored, "copy_of": _original_of(found)}


def preview(request: HttpRequest, upload: Upload) -> list[dict[str, Any]]:
    """For each code, what was found and how it would stand."""
    with _admitted(request, "previews") as visitor:
        codes = upload.read(visitor, preview=True)
        return [{**found, **({} if "error" in found else _outlook(found))} for found in codes]


def _queue(found: Found, budget: int) -> dict[str, Any]:
    """The fields of a submission that depend on its code."""
    if "error" in found:
        job = Job.objects.create(kind="proof", request={}, budget=budget, state=Job.State.FAILED, error=found["error"])
        return {"job": job, "verdict": Submission.Status.INVALID}
    job = jobs.create("proof", found["description"], budget)
    choose_lane(job, found["q"], found["n"])
    return {"job": job, "q": found["q"], "n": found["n"], "exact_k": str(found["k"])}


def submit(request: HttpRequest, upload: Upload, submitter: str = "", is_private: bool = False) -> list[Submission]:
    """One for each code in the upload. Each counts against the limits. Without an account they share a new `key`."""
    with _admitted(request, "submissions") as visitor:
        require_room(visitor, 1)
        codes = upload.read(visitor)
        originals = [_original_of(found) for found in codes]
    user = request.user if isinstance(request.user, User) else None
    shared: dict[str, Any] = {"user": user, "visitor": visitor, "submitter": user.username if user else submitter}
    shared["is_private"] = is_private
    key = None if user else secrets.token_urlsafe(24)
    shared["key_digest"] = Token.digest_of(key) if key else ""
    batch = uuid4() if len(codes) > 1 else None
    with throttle.taking("submissions", visitor, len(codes) - 1), transaction.atomic():
        made = [
            Submission.objects.create(
                notes=found["notes"], copy_of=base, batch=batch, **_queue(found, budget_of(request)), **shared
            )
            for found, base in zip(codes, originals)
        ]
        require_room(visitor, 0)  # others may have come in while this one was read
    for submission in made:
        submission.key = key
    return made
