"""Files. Their names are made of numbers only."""

import json

from django.http import HttpRequest, HttpResponse, JsonResponse

from codetables.models import Cell
from codetables.pages.caching import cached
from codetables.pages.check_kit import check_zip
from codetables.pages.citations import bibtex
from codetables.pages.filters import TableFilter
from codetables.pages.views.lookups import Missing, get_cell, get_code, require_field
from codetables.submissions import pools
from codetables.table import exports
from codetables.table.derivations import Derivation

CODE_FORMATS = {"json": "json", "magma": "magma", "mtx": "mtxe", "txt": "pauli", "matrix": "matrix", "bib": "bibtex"}
TABLE_FORMATS = {"csv": "csv", "json": "json", "tex": "latex"}
MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "gz": "application/gzip",
    "zip": "application/zip",
}


def attachment(content: str | bytes, name: str, suffix: str) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}.{suffix}"'}
    return HttpResponse(content, MEDIA_TYPES.get(suffix, "text/plain; charset=utf-8"), headers=headers)


def format_for(suffix: str, formats: dict[str, str]) -> str:
    if suffix not in formats:
        raise Missing(f"The download ends in one of .{', .'.join(formats)}.")
    return formats[suffix]


def _code(request: HttpRequest, derivation: Derivation, suffix: str) -> HttpResponse:
    (q, n, k, d, _), to = derivation.parameters, format_for(suffix, CODE_FORMATS)
    if to == "pauli" and q != 2:
        raise Missing("Pauli strings are for qubits. For this q, take code.matrix, code.mtx, code.magma or code.json.")
    if to == "bibtex":
        content = bibtex(derivation, request.build_absolute_uri("."))
    elif to == "json" and derivation.base and len(derivation.steps) == 1:
        content = json.dumps(derivation.base.public_description, indent=2, ensure_ascii=False) + "\n"
    else:
        content = pools.export(derivation.recipe(), to)
    return attachment(content, f"q{q}-n{n}-k{str(k).replace('/', 'over')}-d{d}", suffix)


def _cell_derivation(request: HttpRequest, q: int, n: int, k: int) -> Derivation:
    return Derivation.of_cell(get_cell(q, n, k), pure="pure" in request.GET)


def _check_kit(request: HttpRequest, derivation: Derivation) -> HttpResponse:
    return attachment(check_zip(derivation, request.build_absolute_uri(".")), "check", "zip")


@cached
def of_cell(request: HttpRequest, q: int, n: int, k: int, suffix: str) -> HttpResponse:
    return _code(request, _cell_derivation(request, q, n, k), suffix)


@cached
def of_code(request: HttpRequest, pk: int, suffix: str) -> HttpResponse:
    return _code(request, Derivation.of_code(get_code(pk)), suffix)


@cached
def check_of_cell(request: HttpRequest, q: int, n: int, k: int) -> HttpResponse:
    return _check_kit(request, _cell_derivation(request, q, n, k))


@cached
def check_of_code(request: HttpRequest, pk: int) -> HttpResponse:
    return _check_kit(request, Derivation.of_code(get_code(pk)))


@cached
def proof(request: HttpRequest, pk: int) -> HttpResponse:
    return attachment(json.dumps(get_code(pk).entry(), indent=2, ensure_ascii=False) + "\n", f"proof-{pk}", "json")


@cached
def table(request: HttpRequest, q: int, suffix: str) -> HttpResponse:
    require_field(q)
    write, form = exports.WRITERS[format_for(suffix, TABLE_FORMATS)], TableFilter(request.GET)
    rows = exports.table_rows(form.narrow(Cell.of_field(q)), form.values().get("as_of"))
    return attachment(write(rows), f"table-q{q}", suffix)


@cached
def database(request: HttpRequest) -> HttpResponse:
    return attachment(exports.whole_database(), "codetables.json", "gz")


@cached
def schema(request: HttpRequest) -> HttpResponse:
    from verify.formats.schema import description_schema  # loads numba

    return JsonResponse(description_schema(), json_dumps_params={"indent": 2})
