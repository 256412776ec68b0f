"""Read several tables as of one moment, without keeping writers waiting."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from django.db import connection, transaction

F = TypeVar("F", bound=Callable[..., Any])
revision: ContextVar[str | None] = ContextVar("revision", default=None)  # its token, while a cached page is drawn


def remembered(most: int) -> Callable[[F], F]:
    """Cached pages share the results until the table changes, so nobody may alter them. Other callers compute."""

    def decorate(function: F) -> F:
        kept = lru_cache(most)(lambda token, *arguments: function(*arguments))

        @wraps(function)
        def wrapper(*arguments: Any) -> Any:
            return kept(token, *arguments) if (token := revision.get()) else function(*arguments)

        return cast(F, wrapper)

    return decorate


@contextmanager
def snapshot() -> Iterator[None]:
    database: Any = connection
    with ExitStack() as stack:
        if not database.in_atomic_block:
            database.ensure_connection()
            if database.vendor == "sqlite":  # the configured mode would take the write lock
                stack.callback(setattr, database, "transaction_mode", database.transaction_mode)
                database.transaction_mode = "DEFERRED"
            stack.enter_context(transaction.atomic())
            if database.vendor == "postgresql":
                database.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield
