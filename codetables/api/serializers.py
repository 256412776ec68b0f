from typing import Any

from rest_framework import serializers as fields

from codetables.models import Cell, Change, Code, Submission
from codetables.models.standing import Standing
from codetables.table.derivations import Derivation
from verify.algebra.dimensions import dimension_value
from verify.models import Job


class Error(fields.Serializer):
    error = fields.CharField()


class WithUrl(fields.ModelSerializer):
    url = fields.SerializerMethodField(help_text="Its page.")

    def get_url(self, item: Any) -> str:
        return self.context["request"].build_absolute_uri(item.get_absolute_url())


class CellSummary(WithUrl):
    basis = fields.ChoiceField(["stored", "derived", "trivial"])
    code = fields.IntegerField(source="code_id", allow_null=True, help_text="The stored code that `verified` rests on.")
    optimal = fields.BooleanField(source="is_optimal", help_text="Whether `verified` equals `upper`.")
    upper_reason = fields.CharField()
    reported_by = fields.CharField(source="report.source.citation", allow_null=True)
    exists_reason = fields.CharField()
    known = fields.IntegerField(help_text="The greatest of `verified`, `exists` and `reported`.")
    known_by = fields.ChoiceField(["verified", "exists", "reported"], help_text="Which of them gives `known`.")
    known_reason = fields.CharField()

    class Meta:
        model = Cell
        fields = ["q", "n", "k", "verified", "reported", "upper", "optimal", "pure", "basis", "code"]
        fields += ["reported_by", "upper_reason", "url", "exists", "exists_reason", "known", "known_by", "known_reason"]


class CellDetail(CellSummary):
    chain = fields.SerializerMethodField(help_text="The steps from the stored code.")

    class Meta(CellSummary.Meta):
        fields = [*CellSummary.Meta.fields, "chain"]

    def get_chain(self, cell: Cell) -> list[dict[str, Any]]:
        steps = []
        for rule, text, (q, n, k, d, _), code in Derivation.of_cell(cell).lines:
            sizes = {"q": q, "n": n, "k": dimension_value(k), "d": d}
            steps.append({"rule": rule, "text": text, **sizes, "code": code.pk if code else None})
        return steps


class CodeSummary(WithUrl):
    k = fields.JSONField(source="k_value", help_text='A number, or a fraction such as "23/2".')
    pure = fields.BooleanField(source="is_pure", allow_null=True)
    css = fields.BooleanField(source="is_css")
    withdrawn = fields.BooleanField(source="is_withdrawn")
    authors = fields.ListField(source="public_authors", child=fields.CharField())
    reference = fields.CharField(source="public_reference", allow_blank=True)
    submitter = fields.CharField(source="public_submitter", allow_blank=True)
    unconfirmed = fields.BooleanField(source="has_unconfirmed_names", help_text="An anonymous visitor typed the names.")
    name = fields.CharField(allow_blank=True, help_text="Of a classic code.")
    proved_twice = fields.BooleanField(source="is_proved_twice", help_text="The independent checker agrees.")

    class Meta:
        model = Code
        fields = ["id", "q", "n", "k", "d_lower", "d_upper", "pure", "css", "construction", "authors", "reference"]
        fields += ["submitter", "withdrawn", "created", "checked", "url", "unconfirmed", "name", "proved_twice"]


class CodeDetail(CodeSummary):
    description = fields.JSONField(source="public_description")

    class Meta(CodeSummary.Meta):
        fields = [*CodeSummary.Meta.fields, "description", "proof", "facts"]


class CellChange(fields.ModelSerializer):
    time = fields.DateTimeField(source="event.time")
    kind = fields.CharField(source="event.kind")
    q, n, k = (fields.IntegerField(source=f"cell.{name}") for name in "qnk")
    authors = fields.ListField(source="code.public_authors", child=fields.CharField(), default=list)

    class Meta:
        model = Change
        fields = ["id", "time", "kind", "q", "n", "k", "old_verified", "verified", "old_reported", "reported"]
        fields += ["old_upper", "upper", "code", "authors"]


class StandingField(fields.ChoiceField):
    def __init__(self) -> None:
        help_text = "above-known if it raises `known` in some cell, else first-verified if it raises `verified`."
        super().__init__(["above-known", "first-verified"], allow_null=True, help_text=help_text)

    def to_representation(self, standing: Standing) -> str | None:
        return standing.api_value


def _notes(**options: Any) -> fields.ListField:
    return fields.ListField(child=fields.CharField(), help_text="What was skipped or assumed in reading.", **options)


class SubmissionStatus(WithUrl):
    status = fields.ChoiceField(Submission.Status.values)
    standing = StandingField()
    explanation = fields.CharField(allow_blank=True, help_text="Its standing, in words.")
    notes = _notes(source="public_notes")
    batch = fields.SerializerMethodField(help_text="The ids for all codes in its file, in order, if it held several.")
    k = fields.JSONField(source="k_value", allow_null=True)
    d_lower = fields.IntegerField(source="job.d_lower")
    d_upper = fields.IntegerField(source="job.d_upper", allow_null=True)
    witness = fields.CharField(allow_null=True)
    reason = fields.CharField(allow_null=True, help_text="Why it is refuted or invalid.")
    state = fields.ChoiceField(Job.State.values, source="job.state", help_text="Of the work on it.")
    progress = fields.FloatField(source="job.progress", help_text="Of the current stage of the proof, from 0 to 1.")
    seconds = fields.FloatField(source="job.spent")
    budget = fields.FloatField(source="job.budget")
    raised = fields.IntegerField(source="event.raised", default=0, help_text="The number of cells that rose.")

    class Meta:
        model = Submission
        fields = ["id", "url", "status", "q", "n", "k", "d_lower", "d_upper", "witness", "reason", "code", "raised"]
        fields += ["state", "progress", "seconds", "budget", "created", "standing", "explanation", "notes", "batch"]

    def get_batch(self, submission: Submission) -> list[str]:
        return [str(each.pk) for each in submission.siblings()]


class OnePreview(fields.Serializer):
    """Of several codes, one that cannot be used has only `error` and `notes`."""

    q, n = fields.IntegerField(required=False), fields.IntegerField(required=False)
    k = fields.JSONField(required=False)
    d = fields.IntegerField(required=False, help_text="The claim, or else the weight of the lightest witness so far.")
    seconds = fields.FloatField(allow_null=True, help_text="The predicted time of the proof, on one core.")
    refutation = fields.CharField(allow_null=True)
    provisional = fields.BooleanField(
        source="is_provisional", required=False, help_text="The proof will look for a better extension first."
    )
    gains = fields.IntegerField(
        required=False, help_text="The cells that would rise if the code is pure and has this d."
    )
    description = fields.JSONField(required=False)
    standing = StandingField()
    notes = _notes()
    error = fields.CharField(required=False)


class Preview(OnePreview):
    others = OnePreview(many=True, help_text="The further codes in the file.")
