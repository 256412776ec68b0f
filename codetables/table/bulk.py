"""Insert many rows at once. Making model objects would be most of the time of a first start or a restore."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from django.db import connection
from django.db.models import Model


def insert_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values must be ready for the database."""
    table, *names = map(connection.ops.quote_name, [model._meta.db_table, *columns])
    query, rows = f"INSERT INTO {table} ({', '.join(names)}) VALUES ({', '.join(['%s'] * len(names))})", iter(rows)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, 2000)):
            cursor.executemany(query, batch)
