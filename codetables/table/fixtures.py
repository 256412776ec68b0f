"""Load what ships with a release: proved codes, the literature, and the linear programming results."""

import csv
import fcntl
import gc
import gzip
import hashlib
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from codetables.models import Code, Event, Revision, Source
from codetables.table import kinships, literature, second_proofs, updates
from codetables.table.bulk import insert_objects
from codetables_compat.upgrades import upgrading
from verify.bounds.families import FAMILIES
from verify.bounds.kinds import STABILIZER, TABLE_KINDS
from verify.bounds.programs import lp_results
from verify.documents import Entry, SourceRecord
from verify.limits import MAX_N, PRIME_POWERS, InvalidInput
from verify.sources import citation, identifiers_in, read_source

_TABLE_VERSION = b"7"  # raise it when the same fixtures give other cells, so that an upgrade computes them again
logger = logging.getLogger(__name__)


def code_files(folder: Path) -> list[Path]:
    return sorted([*folder.glob("codes/*.jsonl"), *folder.glob("codes/*.jsonl.gz")])


def read_lines(path: Path) -> list[bytes]:
    content = path.read_bytes()
    return [line for line in (gzip.decompress(content) if path.suffix == ".gz" else content).splitlines() if line]


def write_lines(path: Path, lines: list[bytes]) -> None:
    content = b"".join(line + b"\n" for line in lines)
    path.write_bytes(gzip.compress(content, mtime=0) if path.suffix == ".gz" else content)


def entries(folder: Path) -> list[Entry]:
    return [json.loads(line) for path in code_files(folder) for line in read_lines(path)]


def _digest(folder: Path) -> str:
    paths = [*code_files(folder), *sorted(folder.glob("literature/*"))]
    paths += [
        folder / name
        for name in (
            "papers.json",
            "paper-records.csv",
            lp_results.FILE_NAME,
            lp_results.CSS_FILE_NAME,
            second_proofs.FILE_NAME,
            kinships.FILE_NAME,
        )
    ]
    return hashlib.sha256(
        b"\0".join([_TABLE_VERSION, *(path.read_bytes() for path in paths if path.exists())])
    ).hexdigest()


def _shipped_sources(folder: Path) -> dict[str, Any]:
    """By name: a record, or a citation as text."""
    paths = folder / "papers.json", folder / "literature" / "sources.json"
    return {name: each for path in paths if path.exists() for name, each in json.loads(path.read_bytes()).items()}


def _record(shipped: dict[str, Any]) -> SourceRecord:
    return read_source({name: value for name, value in shipped.items() if name not in ("collects", "table")})


def _load_codes(folder: Path) -> None:
    """Codes that the site has already keep their address, credit and withdrawal. Shipped credit may only grow."""
    known, new = {code.fingerprint: code for code in Code.objects.defer("description", "proof", "facts")}, {}
    records = [_record(each) for each in _shipped_sources(folder).values() if isinstance(each, dict)]
    papers = {identifier: each for each in reversed(records) for identifier in (each.get("arxiv"), each.get("doi"))}
    rank = updates.next_rank()
    for entry in entries(folder):
        shipped = Code.from_entry(entry, Code.Arrival.FIXTURES, rank=rank)
        if shipped.authors and not shipped.source:
            shipped.source = next(
                filter(None, map(papers.get, map(str, identifiers_in(shipped.reference).values()))), None
            )
        if not (code := known.get(shipped.fingerprint)):
            new[shipped.fingerprint] = shipped
            continue
        if (
            code.is_improved_by(entry)
            or code.arrival == Code.Arrival.FIXTURES
            and shipped.check_weight
            and not code.check_weight
        ):
            code.rank = rank if shipped.d_lower > code.d_lower else code.rank
            code.take_proof(entry)
            code.save()
        old, longer = (code.authors, code.reference), (shipped.authors, shipped.reference)
        has_grown = all(map(str.startswith, longer, old)) and (old != longer or code.source != shipped.source)
        if code.arrival == Code.Arrival.FIXTURES and has_grown:
            Code.objects.filter(pk=code.pk).update(
                authors=shipped.authors, reference=shipped.reference, source=shipped.source
            )
    insert_objects(Code, new.values())


def _claims_of(name: str, folder: Path) -> Iterator[literature.Bounds]:
    """From the papers' results, from the source's own file, and from its infinite families."""
    if (path := folder / "paper-records.csv").exists():
        for row in csv.DictReader(path.read_text("utf-8").splitlines()):
            if row["paper"] == name and not row["note"].startswith("not self-orthogonal"):
                yield literature.Bounds(int(row["q"]), int(row["n"]), int(row["k"]), int(row["d"]))
    if (path := folder / "literature" / f"{name}.csv").exists():
        yield from literature.read_table(path.read_text("utf-8"))
    for q in PRIME_POWERS if name in FAMILIES else ():
        members = ((n, k, d) for n, k, d in FAMILIES[name](q) if 0 <= k <= n <= MAX_N)
        yield from (literature.Bounds(q, *member, is_pure=True) for member in members)


def _load_reports(folder: Path) -> None:
    for name, given in _shipped_sources(folder).items():
        source = Source.objects.get_or_create(name=name, defaults={"is_shipped": True})[0]
        if not source.is_shipped:  # an operator's import of the same name stays as it is
            continue
        if isinstance(given, str):
            source.record, source.citation, source.collects = None, given, name.startswith("codetables-de")
        else:
            source.record, source.collects = _record(given), given.get("collects", False)
            source.citation = citation(source.record)
        source.is_family = name in FAMILIES
        source.save()
        kind = STABILIZER if isinstance(given, str) else TABLE_KINDS[given.get("table", STABILIZER.name)]
        literature.replace_reports(source, _claims_of(name, folder), kind)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Nearly all objects of a load live to its end, and looking through them again and again is slow."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def load() -> None:
    """Does nothing if these fixtures were loaded before."""
    if not (folder := settings.FIXTURES).is_dir():
        raise InvalidInput(f"CODETABLES_FIXTURES: {folder} is not a folder")
    if Revision.objects.filter(fixtures=(digest := _digest(folder))).exists():
        return
    logger.info("filling the table from the fixtures")
    with updates.writing() as revision, upgrading(), _without_collecting():
        _load_codes(folder)
        second_proofs.load(folder)
        kinships.load(folder)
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
