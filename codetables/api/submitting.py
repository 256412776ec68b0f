"""Submissions and previews."""

from typing import Any
from uuid import UUID

from django import forms
from django.core.exceptions import TooManyFieldsSent, TooManyFilesSent
from django.http.multipartparser import MultiPartParserError
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from codetables.api import serializers
from codetables.api.reading import replies
from codetables.api.schema import parameters_of
from codetables.models import Submission
from codetables.pages.filters import Filter, flag_field
from codetables.pages.forms import LAYOUT_CHOICES
from codetables.submissions import intake, ownership
from codetables.submissions.throttle import Refused
from verify import strict_json
from verify.documents import described
from verify.limits import MAX_N, MAX_Q, InvalidInput, require_at_most
from verify.sources import read_names

FIVE_QUBITS = {
    "construction": "stabilizer",
    "q": 2,
    "rows": ["10010|01100", "01001|00110", "10100|00011", "01010|10001"],
}
MULTIPART = {
    "oneOf": [
        {
            "type": "object",
            "properties": {name: {"type": "string", "format": "binary"} for name in names},
            "required": names,
        }
        for names in (["file"], ["hx", "hz"])
    ]
}
KEY = OpenApiParameter("key", str, description="From the reply to a submission without an account.")
MAX_CREDIT_BYTES = 50_000
ERRORS = 400, 403, 413, 429, 503


class Options(Filter):
    q = forms.IntegerField(min_value=2, max_value=MAX_Q, required=False, help_text="If the file does not state it.")
    layout = forms.ChoiceField(choices=LAYOUT_CHOICES, required=False, help_text="What the columns are.")
    n = forms.IntegerField(min_value=1, max_value=MAX_N, required=False, help_text="A claim, which also settles n.")
    d = forms.IntegerField(min_value=1, max_value=MAX_N, required=False, help_text="A claim, in place of the file's.")
    skip_unknown = forms.BooleanField(required=False, help_text="Pass over what is not understood, with a note.")


class SubmitOptions(Options):
    private = flag_field("private", "Judge the code, and leave no public trace until it is published.")


def _upload(request: Request) -> intake.Upload:
    """The body is the file, whatever type it declares. A multipart body has `file`, or `hx` and `hz`."""
    options = Options(request.query_params).values()
    if (request.content_type or "").startswith("multipart/form-data"):
        try:
            parts = request.FILES
        except (MultiPartParserError, TooManyFieldsSent, TooManyFilesSent, ValueError) as error:
            raise InvalidInput(f"the multipart body is broken: {error}") from None
        if sorted(parts) not in (["file"], ["hx", "hz"]) or any(len(each) > 1 for _, each in parts.lists()):
            raise InvalidInput("a multipart body holds one file named file, or two named hx and hz")
        files = [(parts[name].name, parts[name].read()) for name in sorted(parts)]
    else:
        files = [("", request.body)]
    claim = {name: options[name] for name in "nd" if name in options}
    extras = described({"claim": claim} if claim else {})
    return intake.Upload(files, options.get("q"), options.get("layout"), extras, options.get("skip_unknown", False))


def _takes_a_code(responses: dict[int, Any], options: type[Options] = Options) -> Any:
    bodies = {"application/json": OpenApiTypes.OBJECT, "text/plain": OpenApiTypes.STR, "multipart/form-data": MULTIPART}
    example = OpenApiExample("five qubits", FIVE_QUBITS, request_only=True)
    return extend_schema(request=bodies, parameters=parameters_of(options), responses=responses, examples=[example])


def _status(request: Request, submission: Submission) -> dict[str, Any]:
    return serializers.SubmissionStatus(submission, context={"request": request}).data


class Submit(APIView):
    """Submit a code: a description, or a file in any format that the form takes. The proof is queued.

    For a file with several codes, the reply is about the first, and its `batch` lists them all.
    """

    parser_classes = [MultiPartParser]

    @_takes_a_code(replies(serializers.NewSubmission, *ERRORS, status=202), SubmitOptions)
    def post(self, request: Request) -> Response:
        is_private = SubmitOptions(request.query_params).values().get("private", False)
        submission = intake.submit(request, _upload(request), is_private=is_private)[0]
        reply = serializers.NewSubmission(submission, context={"request": request}).data
        return Response(reply, 202, headers={"Location": f"{request.path}{submission.pk}/"})


class MakePreview(APIView):
    """Rebuild a code, and predict its proof time and what it would improve. Nothing is stored."""

    parser_classes = [MultiPartParser]

    @_takes_a_code(replies(serializers.Preview, *ERRORS))
    def post(self, request: Request) -> Response:
        first, *others = intake.preview(request, _upload(request))
        return Response(serializers.Preview(first | {"others": others}).data)


class OneSubmission(APIView):
    """A submission's progress, and then its verdict."""

    @extend_schema(responses=replies(serializers.SubmissionStatus))
    def get(self, request: Request, pk: UUID) -> Response:
        return Response(_status(request, get_object_or_404(Submission.objects.select_related("job", "event"), pk=pk)))


def _own(request: Request, pk: UUID) -> Submission:
    submission = get_object_or_404(Submission, pk=pk)
    if not ownership.is_sender(request, submission):
        raise Refused("only the account that sent a submission can change it; without an account, give its ?key=", 403)
    return submission


class Control(APIView):
    """Pause, resume, cancel or retry a submission, or retract its code; publish or delete a private one.

    It takes the sender's token, or the key.
    """

    @extend_schema(
        operation_id="control_submission",
        request=None,
        parameters=[OpenApiParameter("action", str, "path", enum=ownership.ACTIONS), KEY],
        responses=replies(serializers.SubmissionStatus, 400, 403, 409, 429),
    )
    def post(self, request: Request, pk: UUID, action: str) -> Response:
        before = _status(request, submission := _own(request, pk))
        ownership.control(submission, action)
        return Response(before if action == "delete" else _status(request, submission))


class CorrectCredit(APIView):
    """Replace the authors, reference and source of a submission's code. It takes the sender's token, or the key."""

    @extend_schema(
        operation_id="correct_credit",
        request={"application/json": serializers.Names},
        parameters=[KEY],
        responses=replies(serializers.SubmissionStatus, 400, 403, 409, 429),
    )
    def post(self, request: Request, pk: UUID) -> Response:
        submission = _own(request, pk)
        require_at_most(len(request.body), MAX_CREDIT_BYTES, "the size of the body in bytes")
        given = strict_json.loads(request.body.decode(errors="replace"))
        if not isinstance(given, dict) or not given or given.keys() - {"authors", "reference", "source"}:
            raise InvalidInput("expected a JSON object with any of authors, reference and source")
        ownership.correct_credit(submission, read_names(given))
        return Response(_status(request, submission))
