"""Load what ships with a release: proved codes, the literature, and the linear programming results."""

import csv
import fcntl
import hashlib
import json
import logging
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from codetables.models import Code, Event, Revision, Source
from codetables.table import literature, second_proofs, updates
from codetables_compat.upgrades import upgrading
from verify.bounds.programs import lp_results
from verify.documents import Entry
from verify.limits import InvalidInput

_TABLE_VERSION = b"4"  # raise it when the same fixtures give other cells, so that an upgrade computes them again
logger = logging.getLogger(__name__)


def code_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("codes/*.jsonl"))


def entries(folder: Path) -> list[Entry]:
    return [json.loads(line) for path in code_files(folder) for line in path.read_bytes().splitlines()]


def _digest(folder: Path) -> str:
    paths = [*code_files(folder), *sorted(folder.glob("literature/*"))]
    paths += [
        folder / name for name in ("papers.json", "paper-records.csv", lp_results.FILE_NAME, second_proofs.FILE_NAME)
    ]
    return hashlib.sha256(
        b"\0".join([_TABLE_VERSION, *(path.read_bytes() for path in paths if path.exists())])
    ).hexdigest()


def _load_codes(folder: Path) -> None:
    """Codes that the site has already keep their address, credit and withdrawal. Shipped credit may only grow."""
    known, new = {code.fingerprint: code for code in Code.objects.defer("description", "proof", "facts")}, {}
    rank = updates.next_rank()
    for entry in entries(folder):
        shipped = Code.from_entry(entry, Code.Arrival.FIXTURES, rank=rank)
        if not (code := known.get(shipped.fingerprint)):
            new[shipped.fingerprint] = shipped
            continue
        if code.is_improved_by(entry):
            code.rank = rank if shipped.d_lower > code.d_lower else code.rank
            code.take_proof(entry)
            code.save()
        old, longer = (code.authors, code.reference), (shipped.authors, shipped.reference)
        if code.arrival == Code.Arrival.FIXTURES and old != longer and all(map(str.startswith, longer, old)):
            Code.objects.filter(pk=code.pk).update(authors=shipped.authors, reference=shipped.reference)
    Code.objects.bulk_create(new.values(), batch_size=500)


def _ship(name: str, citation: str, rows: Iterable[literature.Bounds]) -> None:
    """An operator's import of the same name stays as it is."""
    source = Source.objects.get_or_create(name=name, defaults={"is_shipped": True})[0]
    if source.is_shipped:
        source.citation = citation
        source.save()
        literature.replace_reports(source, rows)


def _citations(path: Path) -> dict[str, str]:
    return json.loads(path.read_bytes()) if path.exists() else {}


def _load_reports(folder: Path) -> None:
    for name, citation in _citations(folder / "papers.json").items():
        records = csv.DictReader((folder / "paper-records.csv").read_text("utf-8").splitlines())
        claims = (row for row in records if row["paper"] == name and not row["note"].startswith("not self-orthogonal"))
        _ship(name, citation, (literature.Bounds(*(int(row[column]) for column in "qnkd")) for row in claims))
    for name, citation in _citations(folder / "literature" / "sources.json").items():
        _ship(name, citation, literature.read_table((folder / "literature" / f"{name}.csv").read_text("utf-8")))


def load() -> None:
    """Does nothing if these fixtures were loaded before."""
    if not (folder := settings.FIXTURES).is_dir():
        raise InvalidInput(f"CODETABLES_FIXTURES: {folder} is not a folder")
    if Revision.objects.filter(fixtures=(digest := _digest(folder))).exists():
        return
    logger.info("filling the table from the fixtures")
    with updates.writing() as revision, upgrading():
        _load_codes(folder)
        second_proofs.load(folder)
        _load_reports(folder)
        updates.refresh(Event(kind=Event.Kind.FIXTURES))
        revision.fixtures = digest


def prepare_database(with_fixtures: bool = True) -> None:
    """Create, migrate and fill the database, as far as that is still to do."""
    with (settings.HOME / "setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, skip_checks=True)
        if with_fixtures:
            load()
