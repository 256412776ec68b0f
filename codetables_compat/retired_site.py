"""Released names of the site that the project no longer uses."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.conf import settings
from django.db.models import Model

from codetables.models import Cell, Code, Report
from codetables.submissions import pools
from codetables.submissions.intake import Upload
from codetables.submissions.throttle import Refused
from codetables_compat.retired import NamedCall
from verify.sandbox.process import Busy

M = TypeVar("M", bound=Model)
COMPARED_TABLES = "codetables-de-q"
UPLOADS, DOWNLOADS = pools.SMALL_UPLOADS, pools.DOWNLOADS


def where(model: type[M], condition: str, values: list[int]) -> list[M]:
    return list(model._base_manager.raw(f"SELECT * FROM {model._meta.db_table} WHERE {condition}", values))


def by_id(model: type[M], ids: Iterable[int | None]) -> dict[int, M]:
    return model._base_manager.in_bulk({pk for pk in ids if pk})


def run(pool: Any, function: str, **arguments: Any) -> Any:
    try:
        return pool.run(NamedCall(function, arguments, settings.REBUILD_SECONDS))
    except Busy:
        raise Refused("the server is busy rebuilding other codes; try again in a minute", 503, 60) from None


class SingleUpload(Upload):
    """Its `read` gave one code, and knew no visitor."""

    def read(self, preview: Any = False, **options: bool) -> Any:  # type: ignore[override]
        if isinstance(preview, str):  # the intake is asking, for a visitor
            return super().read(preview, **options)
        return super().read("", preview)[0]


def earlier_report(code: Code) -> Report | None:
    """For a find of ours, the claim that had its parameters first."""
    cells = Cell.objects.filter(pk=Cell.key(code.q, code.n, code.k), reported__gte=code.d_lower)
    cell = cells.select_related("report__source").first() if code.is_own_find else None
    return cell.report if cell else None
