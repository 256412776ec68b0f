"""What a monitor asks."""

from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse

from codetables.models import Revision
from codetables.table.second_proofs import disputed
from verify.models import Unit
from verify.queue import jobs


def health(request: HttpRequest) -> HttpResponse:
    """Units that keep waiting mean that no worker is running."""
    try:
        Revision.objects.get()
        waiting = {lane: jobs.claimable([lane]).count() for lane in Unit.Lane.values}
    except (DatabaseError, Revision.DoesNotExist):
        return JsonResponse({"status": "the database is unavailable"}, status=503)
    return JsonResponse({"status": "ok", "waiting_units": waiting, "disputed_codes": disputed().count()})
