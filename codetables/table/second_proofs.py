"""Second proofs by the independent checker: as jobs, as shipped results, and what a disagreement does."""

import json
import logging
from pathlib import Path

from django.conf import settings
from django.db.models import QuerySet

from codetables.models import Code
from codetables.table import updates
from verify.messages import SecondProof, SecondProofRequest
from verify.models import Job, Unit
from verify.queue import jobs
from verify.sandbox.requests import ProveAgain

FILE_NAME = "second-proofs.jsonl"
SPARE_SECONDS = 120  # for rebuilding the code
logger = logging.getLogger(__name__)


def record(code: Code, d: int, result: SecondProof) -> None:
    """A disagreement takes the code out of the table. It stays stored, for staff to look into."""
    with updates.writing():
        if result["verdict"] == "agrees":
            Code.objects.filter(pk=code.pk).exclude(second_d__gt=d).update(second_d=d)
        elif result["verdict"] == "disagrees":
            reason = f"The independent checker disagrees: {result['reason']}"
            logger.critical("code %s, %s, is withdrawn. %s", code.pk, code, reason)
            Code.objects.filter(pk=code.pk).update(second_d=None)
            updates.set_withdrawn(code, True, reason[:500], Code.Withdrawal.DISPUTE)


def disputed() -> QuerySet[Code]:
    """Until staff reinstate one, or take the withdrawal upon themselves."""
    return Code.objects.filter(withdrawal=Code.Withdrawal.DISPUTE)


def shipping_line(code: Code, seconds: float) -> str:
    values = {"code": str(code), "fingerprint": code.fingerprint, "d": code.d_lower, "seconds": round(seconds, 1)}
    return json.dumps(values, separators=(",", ":")) + "\n"


def load(folder: Path) -> None:
    path = folder / FILE_NAME
    for each in map(json.loads, path.read_bytes().splitlines() if path.exists() else ()):
        Code.objects.filter(fingerprint=each["fingerprint"]).exclude(second_d__gt=each["d"]).update(second_d=each["d"])


def enqueue(code: Code) -> None:
    jobs.create("second proof", SecondProofRequest(code=code.pk, d=code.d_lower), settings.SECOND_PROOF_SECONDS)


def _begin(job: Job) -> None:
    job.units.create(step="check")


def _call(unit: Unit) -> ProveAgain:
    request: SecondProofRequest = unit.job.request
    description, budget = Code.objects.get(pk=request["code"]).description, unit.job.budget
    return ProveAgain(description, request["d"], budget, seconds=budget + SPARE_SECONDS)


def _settle(job: Job, unit: Unit, result: SecondProof) -> None:
    job.outcome = result
    record(Code.objects.get(pk=job.request["code"]), job.request["d"], result)
    jobs.end(job, Job.State.DONE)


KIND = jobs.Kind(_begin, _call, _settle, gives_way=True)
