"""The form, and a submission's progress and verdict."""

import json
from typing import Any
from uuid import UUID

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from codetables.models import Submission
from codetables.pages import catalogue
from codetables.pages.forms import ConstructionForm, CreditForm, PasteForm
from codetables.pages.views.lookups import Missing
from codetables.submissions import intake
from codetables.submissions.throttle import Refused
from verify.limits import InvalidInput
from verify.nesting import without_nested_credit
from verify.queue import worker

RAISED_SHOWN = 200


def _form(request: HttpRequest, name: str) -> CreditForm:
    data = (request.POST, request.FILES) if request.method == "POST" else ()
    wants_example = "example" in request.GET and not data
    if not name:
        example = json.dumps(catalogue.example("hermitian-qt"), indent=2, ensure_ascii=False) if wants_example else ""
        return PasteForm(*data, initial={"description": example})
    if name not in catalogue.constructions():
        raise Missing("There is no such construction.")
    form = ConstructionForm(catalogue.constructions()[name], *data)
    if wants_example:
        form.show(catalogue.example(name))
    return form


def submit(request: HttpRequest, name: str = "") -> HttpResponse:
    form, status = _form(request, name), 200
    context: dict[str, Any] = {"name": name, "constructions": catalogue.constructions()}
    try:
        if form.is_valid() and "preview" not in request.POST:
            made = intake.submit(request, form.upload(), form.cleaned_data["submitter"])
            for submission in made:
                intake.remember(request, submission)
            return redirect(made[0])
        if form.is_valid():
            context["previews"] = previews = intake.preview(request, form.upload())
            if request.FILES:  # a browser forgets its files, so what they held goes into the box
                read = [each["description"] for each in previews if "description" in each]
                text = json.dumps(read if len(previews) > 1 else read[0], indent=1, ensure_ascii=False)
                form = PasteForm(request.POST.dict() | {"description": text})
    except (InvalidInput, Refused) as error:
        context["error"], status = error, getattr(error, "status", 200)
    context |= {"form": form, "budget": intake.budget_of(request), "account_budget": settings.ACCOUNT_BUDGET}
    context["may_submit"] = settings.ALLOW_ANONYMOUS or request.user.is_authenticated
    context["most_codes"] = settings.CODES_PER_UPLOAD
    context["is_warming"] = worker.warming.is_set()
    return render(request, "submit.html", context, status=status)


@never_cache
def submission(request: HttpRequest, pk: UUID) -> HttpResponse:
    found = get_object_or_404(Submission.objects.select_related("job", "code", "event"), pk=pk)
    context = {"submission": found, "job": found.job, "is_owner": intake.is_owner(request, found)}
    context["is_warming"] = worker.warming.is_set()
    if found.event:
        context["raised"] = found.event.changes.select_related("cell").order_by("cell__steps", "cell_id")[:RAISED_SHOWN]
    context["siblings"] = siblings = found.siblings()
    context["is_open"] = any(each.is_open for each in (found, *siblings))
    if found.shows_text and found.n:
        is_own = found.code and found.verdict != Submission.Status.DUPLICATE
        context["unconfirmed"] = found.code.is_unconfirmed if found.code and is_own else not found.user_id
        context["description"] = json.dumps(without_nested_credit(found.job.request), indent=1, ensure_ascii=False)
        context["authors"], context["submitter"] = found.job.request.get("authors"), found.submitter
    return render(request, "submission.html", context)


@require_POST
def control(request: HttpRequest, pk: UUID, action: str) -> HttpResponse:
    found = get_object_or_404(Submission, pk=pk)
    if not intake.is_owner(request, found):
        raise Refused("only the person who sent a submission can change it", 403)
    intake.control(found, action)
    return redirect(found)
