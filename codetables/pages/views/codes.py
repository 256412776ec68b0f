"""Stored codes."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from codetables.models import Code
from codetables.pages import citations
from codetables.pages.caching import cached
from codetables.pages.filters import CodeFilter
from codetables.pages.views.lookups import get_code, page_of
from codetables.table.attribution import Attributed
from codetables.table.records import records


@cached
def code(request: HttpRequest, pk: int) -> HttpResponse:
    code = get_code(pk)
    subject = Attributed.of_code(code)
    context = {"code": code, "cell": subject.cell, "subject": subject, "events": code.events.order_by("-pk")}
    context |= {"bibtex": citations.of_code(request, subject), "record": records().get(pk)}
    context["kinships"] = code.kinships.select_related("other").defer("other__description", "other__proof")
    return render(request, "code.html", context)


@cached
def code_list(request: HttpRequest) -> HttpResponse:
    form = CodeFilter(request.GET)
    names = Code.objects.order_by("construction").values_list("construction", flat=True).distinct()
    form.fields["construction"].widget.choices = [("", "any"), *((name, name) for name in names)]
    codes = form.rows().defer("description", "proof", "facts")
    return render(request, "codes.html", {"form": form, "page": page_of(request, codes)})
