"""Pages that depend only on the table are kept until it changes, or the date in their citations does."""

import hashlib
from collections.abc import Callable
from functools import partial, wraps
from threading import Lock
from typing import Any
from weakref import WeakValueDictionary

from django.core.cache import caches
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.cache import set_response_etag
from django.views.decorators.http import require_safe

from codetables.models import Revision
from codetables.table.snapshots import revision, snapshot

View = Callable[..., HttpResponse]
SMALL_BYTES, LARGE_BYTES = 100_000, 16 * 2**20


_locks: WeakValueDictionary[str, Lock] = WeakValueDictionary()
_locks_lock = Lock()


def _turn_for(key: str) -> Lock:
    """Of those who ask for one page at once, the first draws it and the others wait for that."""
    with _locks_lock:
        return _locks.setdefault(key, Lock())


def _kept(key: str) -> HttpResponse | None:
    kept = caches["default"].get(key) or caches["large"].get(key)
    return HttpResponse(kept[0], headers=kept[1]) if kept else None


def _token() -> str:
    """In plain SQL, since making the query would be a third of a kept page's time."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT token FROM {Revision._meta.db_table}")
        return "".join(token for (token,) in cursor.fetchall())


def _keep(key: str, token: str, draw: Callable[[], HttpResponse]) -> HttpResponse:
    before = revision.set(token)
    try:
        with snapshot():
            response = draw()
    finally:
        revision.reset(before)
    if response.status_code == 200 and (size := len(response.content)) < LARGE_BYTES:
        response["Cache-Control"] = "no-cache"
        set_response_etag(response)
        caches["default" if size < SMALL_BYTES else "large"].set(key, (response.content, dict(response.headers)))
    return response


def cached(view: View) -> View:
    """The view must not look at the user. It sees one state of the table, and cannot write."""

    @require_safe
    @wraps(view)
    def wrapper(request: HttpRequest, **arguments: Any) -> HttpResponse:
        token = _token()
        key = hashlib.sha256(f"{token} {timezone.now().date()} {request.build_absolute_uri()}".encode()).hexdigest()
        if response := _kept(key):
            return response
        with _turn_for(key):
            return _kept(key) or _keep(key, token, partial(view, request, **arguments))

    return wrapper
