"""A submission's job is a proof with one more step: is the code a stored one in disguise?"""

from typing import Any

from django.conf import settings

from codetables.models import Code, Submission
from codetables.submissions.intake import choose_lane
from codetables.table import kinships, long_cells
from verify.models import Job, Unit
from verify.queue import jobs, proof_jobs
from verify.sandbox.requests import Classify, Request

STEP = "compare"
SPARE_SECONDS = 60  # for rebuilding the codes


def _compare_or_end(job: Job) -> None:
    code = Code.from_entry(job.outcome["entry"], Code.Arrival.SUBMISSION)
    is_plain_copy = Code.objects.filter(fingerprint=code.fingerprint, is_withdrawn=False).exists()
    is_new = Submission.objects.filter(job=job, code=None, copy_of=None).exists() and not is_plain_copy
    if job.outcome["status"] != "confirmed" or not is_new:
        return jobs.end(job, Job.State.DONE)
    job.outcome["rivals"] = kinships.rivals_of(code, long_cells.cell_at(code.q, code.n, code.k))
    job.units.create(step=STEP, lane=Unit.Lane.SHORT)
    return choose_lane(job, code.q, code.n)


def _call(unit: Unit) -> Request[Any]:
    if unit.step != STEP:
        return proof_jobs.call(unit)
    outcome, seconds = unit.job.outcome, settings.EQUIVALENCE_SECONDS
    return Classify(outcome["entry"]["description"], outcome["rivals"], seconds, seconds=seconds + SPARE_SECONDS)


def _settle(job: Job, unit: Unit, result: Any) -> None:
    if unit.step != STEP:
        return proof_jobs.settle(job, unit, result, finish=_compare_or_end)
    job.outcome["classification"] = result
    job.spent -= result["seconds"]  # the budget and the time shown are the proof's
    return jobs.end(job, Job.State.DONE)


KIND = jobs.Kind(proof_jobs.begin, _call, _settle)
