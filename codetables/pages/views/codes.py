"""Stored codes."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from codetables.models import Code
from codetables.pages.caching import cached
from codetables.pages.citations import bibtex
from codetables.pages.filters import CodeFilter
from codetables.pages.views.lookups import get_cell, get_code, page_of
from codetables.table.derivations import Derivation
from codetables.table.records import records


@cached
def code(request: HttpRequest, pk: int) -> HttpResponse:
    code = get_code(pk)
    citation = bibtex(Derivation.of_code(code), request.build_absolute_uri(code.get_absolute_url()))
    cell, events = get_cell(code.q, code.n, code.k), code.events.order_by("-pk")
    context = {"code": code, "cell": cell, "events": events, "bibtex": citation, "record": records().get(pk)}
    return render(request, "code.html", context)


@cached
def code_list(request: HttpRequest) -> HttpResponse:
    form = CodeFilter(request.GET)
    names = Code.objects.order_by("construction").values_list("construction", flat=True).distinct()
    form.fields["construction"].widget.choices = [("", "any"), *((name, name) for name in names)]
    codes = form.rows().defer("description", "proof", "facts")
    return render(request, "codes.html", {"form": form, "page": page_of(request, codes)})
