"""One field's cells as columns of numbers: computed from scratch, read from the database, and written back.

The SQL is plain, since making 33,000 model objects would be most of the time of an update.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from django.conf import settings
from django.db import connection

from codetables.models import Cell, Change, Event, Report
from codetables.table.bulk import insert_rows
from verify.bounds.closure import Array
from verify.bounds.existence import existence_bounds
from verify.bounds.grid import Grid, Layer
from verify.bounds.programs import lp_results
from verify.bounds.reported import reported_bounds
from verify.bounds.seeds import Origin, Seed, Stored
from verify.bounds.upper import REASONS, upper_bounds
from verify.distance.proof import ProofError

Columns = dict[str, Array]  # by field of Cell, in order of the cells' keys; 0 stands for null
LOWER = ("verified", "steps", "origin", "pure", "pure_steps", "pure_origin")
NULLABLE = ("reported", "report_id", "upper_report_id")
ALL = (*LOWER, *NULLABLE, "exists", "exists_key", "upper", "upper_key")
KNOWN = ("verified", "exists", "reported")
LOGGED = ("verified", "reported", "upper")


def read(q: int, names: Sequence[str] = ALL) -> Columns:
    selected = ", ".join(f'COALESCE("{name}", 0)' if name in NULLABLE else f'"{name}"' for name in ("id", *names))
    with connection.cursor() as cursor:
        query = f"SELECT {selected} FROM {Cell._meta.db_table} WHERE id >= %s AND id < %s ORDER BY id"
        cursor.execute(query, [Cell.key(q, 0, 0), Cell.key(q + 1, 0, 0)])
        rows = np.array(cursor.fetchall(), [(name, "U24" if "key" in name else "i8") for name in ("id", *names)])
    n, k = Cell.place(rows["id"])
    return {name: rows[name] for name in ("id", *names)} | {"n": n, "k": k}


def known(columns: Columns) -> Array:
    return np.max([columns[name] for name in KNOWN], axis=0)


def grid_of(q: int, columns: Columns) -> Grid:
    values = [columns[name].copy() for name in LOWER]
    return Grid(q, columns["n"], columns["k"], (Layer(*values[:3]), Layer(*values[3:])))


def lower_columns(grid: Grid) -> Columns:
    return dict(
        zip(LOWER, (column for layer in (grid.best, grid.pure) for column in (layer.d, layer.steps, layer.origin)))
    )


def proved_upper(q: int, n: Array, k: Array) -> tuple[Array, Array]:
    return upper_bounds(q, n, k, lp_results.forbidden(settings.FIXTURES / lp_results.FILE_NAME, q))


def compute(q: int, beside: Iterable[tuple[int, int]], seeds: Sequence[Seed], stored: Mapping[int, Stored]) -> Columns:
    reports = list(
        Report.objects.filter(q=q).order_by("source", "n", "k").values_list("n", "k", "lower", "upper", "pk")
    )
    grid = Grid.standard(q, [*beside, *(report[:2] for report in reports)])
    grid.add(seeds, [code for code in stored.values() if code.parameters.q == q], stored)
    n, k = grid.n.astype(np.int64), grid.k.astype(np.int64)
    upper, keys = proved_upper(q, n, k)
    exists, exists_keys = existence_bounds(q, n, k)
    proved = np.maximum(grid.best.d, exists)
    for i in np.flatnonzero(proved > upper):
        raise ProofError(f"[[{n[i]},{k[i]},{proved[i]}]]_{q} would contradict {REASONS[keys[i]]}")

    claims = [report for report in reports if report[2]]
    reported, index = reported_bounds(n, k, [claim[:3] for claim in claims])  # type: ignore[misc]
    report_ids = np.array([0, *(claim[4] for claim in claims)])[(index + 1) * (reported > 0)]
    columns = lower_columns(grid) | {"id": Cell.key(q, n, k), "n": n, "k": k, "upper": upper, "upper_key": keys}
    columns |= {"reported": reported, "report_id": report_ids, "upper_report_id": np.zeros_like(n)}
    columns |= {"exists": exists, "exists_key": exists_keys}

    cited = [report for report in reports if report[3]]
    places = np.searchsorted(columns["id"], [Cell.key(q, *report[:2]) for report in cited])
    for i, (*_, bound, pk) in zip(places, cited):
        if max(proved[i], reported[i]) <= bound < upper[i]:  # a citation yields to any code that beats it
            upper[i], keys[i], columns["upper_report_id"][i] = bound, "cited", pk
    return columns


def _rows(columns: Columns, names: Sequence[str], chosen: Array) -> list[tuple[Any, ...]]:
    lists = ((name, columns[name][chosen].tolist()) for name in names)
    return list(zip(*([value or None for value in values] if name in NULLABLE else values for name, values in lists)))


def _insert(q: int, columns: Columns, chosen: Array, event: Event) -> None:
    shared = q, connection.ops.adapt_datetimefield_value(event.time)
    insert_rows(Cell, ["q", "created", *columns], (shared + row for row in _rows(columns, list(columns), chosen)))


def write(q: int, old: Columns, new: Columns, event: Event) -> None:
    """Save what differs, and log each change of a bound. `new` has every cell of `old`, and perhaps more."""
    is_known = np.isin(new["id"], old["id"])
    _insert(q, new, ~is_known, event)

    new = {name: column[is_known] for name, column in new.items()}
    names = [name for name in new if (new[name] != old[name]).any()]
    if not names:
        return
    differing = _rows(new, [*names, "id"], np.any([new[name] != old[name] for name in names], axis=0))
    assignments = ", ".join(f'"{name}" = %s' for name in names)
    with connection.cursor() as cursor:
        query = f"UPDATE {Cell._meta.db_table} SET {assignments} WHERE id = %s"
        cursor.executemany(query, differing)
    _log(old, new, event)


def _log(old: Columns, new: Columns, event: Event) -> None:
    moved = np.any([new[name] != old[name] for name in LOGGED], axis=0)
    if not moved.any():
        return
    event.changed += int(moved.sum())
    rose = new["verified"] > old["verified"]
    margins = (new["verified"] - known(old))[rose]
    event.raised += int(rose.sum())
    event.above = (event.above or 0) + int((margins > 0).sum()) * (event.kind == Event.Kind.RECORD)
    event.matched = (event.matched or 0) + int((margins == 0).sum())
    event.save()
    names, columns = ["event_id", "cell_id"], [[event.pk] * int(moved.sum()), new["id"][moved].tolist()]
    for prefix, state in ("old_", old), ("", new):
        names += [prefix + name for name in ("code_id", *LOGGED)]
        columns += [
            [Origin.code_of(origin) for origin in state["origin"][moved].tolist()],
            *zip(*_rows(state, LOGGED, moved)),
        ]
    insert_rows(Change, names, zip(*columns))
