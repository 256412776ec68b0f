"""The order of a proof's units. What each of them computes is in `sandbox.calls.proofs`."""

from collections.abc import Callable
from enum import StrEnum

from django.conf import settings

from verify.messages import Outcome, ScanReport
from verify.models import Job, Unit
from verify.queue import jobs
from verify.sandbox.requests import Merge, PlanStage, Request, Scan, Start

STEP_SECONDS = 180  # the cap on any step but a slice
SLICE_OVERRUN = 3  # a slice that takes this many times its due reports what it has


class _ProofStep(StrEnum):
    """Units store these."""

    START = "start"
    PLAN = "plan"
    SCAN = "scan"
    MERGE = "merge"


def _planning_memory() -> int:
    """The worker's cap is on address space, of which the libraries reserve a part."""
    return max(settings.WORKER_MEMORY - 2**30, settings.WORKER_MEMORY // 4)


def begin(job: Job) -> None:
    if job.outcome:
        job.units.create(step=_ProofStep.PLAN, arguments={"is_first": True})
    else:
        job.units.create(step=_ProofStep.START, lane=Unit.Lane.SHORT)


def call(unit: Unit) -> Request[Outcome | ScanReport]:
    job = unit.job
    if (step := _ProofStep(unit.step)) == _ProofStep.START:
        return Start(job.request, job.budget, _planning_memory(), seconds=STEP_SECONDS)
    outcome: Outcome = job.outcome
    entry = outcome["entry"]
    match step:
        case _ProofStep.PLAN:
            is_first = unit.arguments["is_first"]
            return PlanStage(entry, job.budget_left, settings.SLICE_SECONDS, is_first, seconds=STEP_SECONDS)
        case _ProofStep.SCAN:
            time_limit = min(SLICE_OVERRUN * max(settings.SLICE_SECONDS, 20), job.budget_left + 1)
            return Scan(entry, unit.arguments["ranges"], time_limit, seconds=STEP_SECONDS + time_limit)
        case _ProofStep.MERGE:
            scans = job.units.filter(step=_ProofStep.SCAN)
            return Merge(entry, [scan.result for scan in scans if scan.result], seconds=STEP_SECONDS)


def _settle_slice(job: Job, unit: Unit, report: ScanReport) -> None:
    state = Unit.State.DONE if report["is_whole"] else Unit.State.HELD
    job.units.filter(pk=unit.pk).update(state=state, result=report)
    job.progress = min(1.0, job.progress + unit.arguments["share"] * report["is_whole"])
    unfinished = job.units.filter(state=Unit.State.OPEN)
    if report["settles"] or not job.budget_left:
        unfinished.update(state=Unit.State.HELD)
    if not unfinished.exists():
        job.units.create(step=_ProofStep.MERGE)


def _end(job: Job) -> None:
    jobs.end(job, Job.State.DONE)


def settle(job: Job, unit: Unit, result: Outcome | ScanReport, finish: Callable[[Job], None] = _end) -> None:
    if "entry" not in result:
        return _settle_slice(job, unit, result)
    slices, rest, proof = result.pop("slices", []), result.pop("rest", []), result["entry"]["proof"]
    job.outcome, job.progress = result, result.get("progress", 0.0)
    job.d_lower, job.d_upper = proof["d_lower"], proof["d_upper"]
    job.save()  # while the slices are still there for the trigger to see
    job.units.all().delete()
    if result["is_final"]:
        return finish(job)
    units = [Unit(job=job, step=_ProofStep.SCAN, arguments=each) for each in slices]
    if rest:
        units.append(Unit(job=job, step=_ProofStep.SCAN, arguments={"ranges": rest}, state=Unit.State.HELD))
    Unit.objects.bulk_create(
        units or [Unit(job=job, step=_ProofStep.PLAN, arguments={"is_first": unit.step == _ProofStep.START})]
    )
    return None


KIND = jobs.Kind(begin, call, settle)
