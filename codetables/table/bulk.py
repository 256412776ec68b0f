"""Insert many rows at once. Making model objects would be most of the time of a first start or a restore."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, partial
from itertools import islice
from operator import attrgetter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import JSONField, Model, QuerySet

M = TypeVar("M", bound=Model)


def insert_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """The values must be ready for the database."""
    table, *names = map(connection.ops.quote_name, [model._meta.db_table, *columns])
    target, rows = f"{table} ({', '.join(names)})", iter(rows)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":  # it takes single inserts several times more slowly
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
            return
        while batch := list(islice(rows, 2000)):
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(names))})", batch)


def insert_values(model: type[Model], fields: Sequence[Any], rows: Iterable[Sequence[Any]]) -> None:
    """The values are those of the fields in Python, or as JSON keeps them."""
    database = connections[DEFAULT_DB_ALIAS]

    def prepare(field: Any, value: Any) -> Any:
        return field.get_db_prep_save(field.to_python(value), database)

    # Most columns repeat a few values, and preparing each anew would be most of the time.
    remembered = lru_cache(4096, typed=True)
    converters = [
        partial(prepare, field) if isinstance(field, JSONField) else remembered(partial(prepare, field))
        for field in fields
    ]
    prepared = ([convert(value) for convert, value in zip(converters, row, strict=True)] for row in rows)
    insert_rows(model, [field.column for field in fields], prepared)


def insert_objects(model: type[M], objects: Iterable[M]) -> None:
    """As `bulk_create`, which would build a statement around every value. The objects do not learn their keys."""
    fields = [each for each in model._meta.concrete_fields if not each.primary_key]
    insert_values(model, fields, map(attrgetter(*(field.attname for field in fields)), objects))


@cache
def _row_reader(model: type[M]) -> Callable[[list[Any]], list[M]]:
    """Django would work out the conversion of each column again for every query."""
    fields, compiler = model._meta.concrete_fields, QuerySet(model).query.get_compiler(DEFAULT_DB_ALIAS)
    names, converters = [each.attname for each in fields], compiler.get_converters([each.cached_col for each in fields])
    return lambda rows: [
        model.from_db(DEFAULT_DB_ALIAS, names, row) for row in compiler.apply_converters(rows, converters)
    ]


def by_keys(model: type[M], keys: Iterable[int]) -> dict[int, M]:
    """As `in_bulk` for a few keys, in a fraction of its time."""
    if not (listed := ",".join(str(int(key)) for key in keys)):
        return {}
    columns = ", ".join(f'"{each.column}"' for each in model._meta.concrete_fields)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {columns} FROM {model._meta.db_table} WHERE id IN ({listed})")
        return {each.pk: each for each in _row_reader(model)(cursor.fetchall())}
