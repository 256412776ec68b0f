"""Pages that depend only on the table are kept until it changes, or the date in their citations does."""

import hashlib
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.cache import caches
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.cache import set_response_etag
from django.views.decorators.http import require_safe

from codetables.models import Revision
from codetables.table.snapshots import snapshot

View = Callable[..., HttpResponse]
SMALL_BYTES, LARGE_BYTES = 100_000, 16 * 2**20


def cached(view: View) -> View:
    """The view must not look at the user. It sees one state of the table, and cannot write."""

    @require_safe
    @wraps(view)
    def wrapper(request: HttpRequest, **arguments: Any) -> HttpResponse:
        revision = Revision.objects.values_list("token").first()
        key = hashlib.sha256(f"{revision} {timezone.now().date()} {request.build_absolute_uri()}".encode()).hexdigest()
        if kept := caches["default"].get(key) or caches["large"].get(key):
            return HttpResponse(kept[0], headers=kept[1])
        with snapshot():
            response = view(request, **arguments)
        if response.status_code == 200 and (size := len(response.content)) < LARGE_BYTES:
            response["Cache-Control"] = "no-cache"
            set_response_etag(response)
            caches["default" if size < SMALL_BYTES else "large"].set(key, (response.content, dict(response.headers)))
        return response

    return wrapper
