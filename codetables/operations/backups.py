"""A backup is gzipped JSON lines: a header, then for each table its columns and its rows, then an end mark."""

import gzip
import json
import os
import zlib
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection
from django.db.models import Model, Q

from codetables.models import Attempt, Code, Revision, Source, Submission
from codetables.table import updates
from codetables.table.bulk import insert_values
from codetables.table.snapshots import snapshot
from verify.limits import InvalidInput

VERSION = 3  # columns that an older backup lacks take their defaults
END = {"end": True}
DAMAGE = (OSError, EOFError, zlib.error, ValueError, LookupError, TypeError, ValidationError, IntegrityError, DataError)


def _models() -> list[type[Model]]:
    return [model for model in apps.get_models(include_auto_created=True) if model not in (Session, Attempt, Revision)]


def _lines() -> Iterator[Any]:
    yield {"backup": VERSION, "fixtures": Revision.objects.get().fixtures}
    for model in _models():
        columns = [field.attname for field in model._meta.concrete_fields]
        yield {"table": model._meta.label_lower, "columns": columns}
        yield from model._base_manager.order_by("pk").values_list(*columns).iterator()
    yield END


def backup(path: Path) -> None:
    """An older file at this path stays until the new one is whole. Only its owner can read it."""
    with NamedTemporaryFile(dir=path.parent, prefix=f"{path.name}.") as draft:
        with snapshot(), gzip.open(draft, "wt", compresslevel=6) as file:
            file.writelines(json.dumps(line, default=str, separators=(",", ":")) + "\n" for line in _lines())
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, whole := f"{draft.name}.whole")
        Path(whole).replace(path)


def holds_own_data() -> bool:
    """Whether there is anything that the fixtures would not bring back."""
    own_codes = Code.objects.filter(~Q(arrival=Code.Arrival.FIXTURES) | Q(is_withdrawn=True))
    return any(
        rows.exists() for rows in (own_codes, User.objects, Submission.objects, Source.objects.filter(is_shipped=False))
    )


def _insert(lines: Iterator[Any]) -> None:
    heading: dict[str, Any] = {}
    for is_row, group in groupby(lines, key=lambda line: isinstance(line, list)):
        if not is_row:
            *_, heading = group
            continue
        model = apps.get_model(heading["table"])
        by_name = {field.attname: field for field in model._meta.concrete_fields}
        fields = [by_name[name] for name in heading["columns"]]
        insert_values(model, fields, group)
    if heading != END:
        raise EOFError("its end is missing")


def restore(path: Path) -> None:
    """Replace everything in one transaction, so a damaged file changes nothing."""
    with path.open("rb") as raw, updates.writing() as revision, connection.cursor() as cursor:
        try:
            lines = map(json.loads, gzip.open(raw))  # noqa: SIM115
            header: dict[str, Any] = next(lines, {})
            if header["backup"] not in range(1, VERSION + 1):
                raise InvalidInput(
                    f"{path} has backup version {header['backup']}; this release reads up to version {VERSION}"
                )
            for table in [Session._meta.db_table, *(model._meta.db_table for model in _models())]:
                cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")
            _insert(lines)
            connection.check_constraints()
            revision.fixtures = header["fixtures"]
        except InvalidInput:
            raise
        except DAMAGE as error:
            raise InvalidInput(f"{path} is not a whole backup ({error}); nothing was changed") from None
        for statement in connection.ops.sequence_reset_sql(no_style(), _models()):
            cursor.execute(statement)
    ContentType.objects.clear_cache()
