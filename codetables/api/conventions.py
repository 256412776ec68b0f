"""What all routes share: JSON, paging, and errors as {"error": ...}."""

from typing import Any

from django.http import Http404
from rest_framework import negotiation, pagination
from rest_framework.response import Response

from codetables.pages.views.lookups import Missing
from codetables.submissions.throttle import Refused
from verify.limits import InvalidInput


class AlwaysJson(negotiation.DefaultContentNegotiation):
    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class Pages(pagination.PageNumberPagination):
    page_size, max_page_size, page_size_query_param = 100, 1000, "page_size"

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        """OpenAPI 3.1 has no `nullable`."""
        page = super().get_paginated_response_schema(schema)
        page["properties"] |= {name: {"type": ["string", "null"], "format": "uri"} for name in ("next", "previous")}
        return page


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # that module reads the settings that name this one

    if isinstance(error, InvalidInput):
        return Response({"error": str(error)}, 400)
    if isinstance(error, Refused):
        return Response({"error": str(error)}, error.status, headers=error.headers)
    if isinstance(error, Http404):
        return Response({"error": str(error) if isinstance(error, Missing) else "Not found."}, 404)
    if response := exception_handler(error, context):
        response.data = {"error": str(getattr(error, "detail", error))}
    return response
