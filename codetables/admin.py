"""What staff can do. Django logs each act, with who did it."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.http import HttpRequest

from codetables.models import Code, Event, Submission
from codetables.submissions.intake import requeue
from codetables.table import updates
from verify.limits import InvalidInput
from verify.models import Job
from verify.queue import jobs
from verify.sources import read_names

admin.site.site_header = admin.site.site_title = "codetables staff"
admin.site.disable_action("delete_selected")


class EditOnly(admin.ModelAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def construct_change_message(self, request: HttpRequest, form: Any, formsets: Any, add: bool = False) -> Any:
        """With the values, so that an act can be undone."""
        changes = (f"{name}: {form.initial.get(name)!r} to {form.cleaned_data[name]!r}" for name in form.changed_data)
        return "Changed " + ("; ".join(changes) or "nothing")


class CodeForm(forms.ModelForm):
    def clean(self) -> dict[str, Any]:
        """Credit goes into downloads, so it follows the rules for descriptions."""
        values = self.cleaned_data
        try:
            credit = read_names(
                {"authors": values.get("authors", "").splitlines(), "reference": values.get("reference", "")}
            )
        except InvalidInput as error:
            raise forms.ValidationError(str(error)) from None
        return values | {"authors": "\n".join(credit["authors"]), "reference": credit["reference"]}


class WithSubmitterActions(EditOnly):
    """Acts on everything that came from the same account, or the same address, as the chosen rows."""

    def _log(self, request: HttpRequest, rows: Any, done: str, codes: list[Code]) -> None:
        self.log_change(request, rows[0], f"{done}: codes {', '.join(str(code.pk) for code in codes) or 'none'}")
        self.message_user(request, f"{done}: {len(codes)} codes")

    @staticmethod
    def _senders(rows: Any) -> set[str]:
        return {row.sender if isinstance(row, Code) else row.visitor for row in rows} - {""}

    @admin.action(description="Withdraw everything from these submitters", permissions=["change"])
    def withdraw_all(self, request: HttpRequest, rows: Any) -> None:
        senders = self._senders(rows := list(rows))
        for submission in Submission.objects.filter(visitor__in=senders, verdict=""):
            jobs.cancel(submission.job_id)
        if codes := list(Code.objects.filter(sender__in=senders, is_withdrawn=False)):
            updates.withdraw_all(codes, "Staff withdrew all that its submitter sent.")
        self._log(request, rows, "Withdrew everything from the submitter", codes)

    @admin.action(description="Hide all text from these submitters", permissions=["change"])
    def hide_all(self, request: HttpRequest, rows: Any) -> None:
        rows = list(rows)
        with updates.writing():
            Submission.objects.filter(visitor__in=self._senders(rows)).update(is_hidden=True)
            codes = list(shown := Code.objects.filter(sender__in=self._senders(rows), is_hidden=False))
            shown.update(is_hidden=True)
        self._log(request, rows, "Hid everything from the submitter", codes)


@admin.register(Code)
class CodeAdmin(WithSubmitterActions):
    actions = ["confirm", "withdraw_all", "hide_all"]
    form = CodeForm
    list_display = ["pk", "__str__", "construction", "authors", "arrival", "is_hidden", "is_withdrawn"]
    list_display_links = ["pk", "__str__"]
    list_filter = ["q", "arrival", "is_unconfirmed", "is_hidden", "is_withdrawn", "construction"]
    search_fields = ["authors", "reference", "submitter"]
    fields = ["authors", "reference", "submitter", "is_unconfirmed", "is_hidden", "is_withdrawn", "withdrawal_reason"]

    @admin.action(description="Confirm the names", permissions=["change"])
    def confirm(self, request: HttpRequest, rows: Any) -> None:
        codes = list(rows)
        with updates.writing():
            rows.update(is_unconfirmed=False)
        self._log(request, codes, "Confirmed the names", codes)

    def save_model(self, request: HttpRequest, obj: Code, form: Any, change: bool) -> None:
        with updates.writing():
            obj.save(update_fields=form.changed_data)  # a worker may have strengthened the proof meanwhile
            if {"authors", "reference"} & set(form.changed_data):
                if "reference" in form.changed_data:  # the record was of the old one
                    Code.objects.filter(pk=obj.pk).update(source=None)
                Event.objects.create(kind=Event.Kind.CORRECTION, code=obj, note="by staff")
            if "is_withdrawn" in form.changed_data:
                updates.set_withdrawn(obj, obj.is_withdrawn, obj.withdrawal_reason)
            elif "withdrawal_reason" in form.changed_data and obj.is_withdrawn:  # staff have looked into it
                Code.objects.filter(pk=obj.pk).update(withdrawal=Code.Withdrawal.STAFF)


class SubmissionForm(forms.ModelForm):
    budget = forms.FloatField(min_value=1, help_text="Processor seconds. Raising it reopens an undecided submission.")

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.initial["budget"] = self.instance.job.budget


class WithJobActions(EditOnly):
    actions = ["requeue", "pause", "cancel"]

    def _act(self, request: HttpRequest, rows: Any, act: Any, done: str) -> None:
        for row in rows:
            act(getattr(row, "job_id", row.pk))
            self.log_change(request, row, done)
        self.message_user(request, f"{done}: {len(rows)}")

    @admin.action(description="Requeue or resume", permissions=["change"])
    def requeue(self, request: HttpRequest, rows: Any) -> None:
        self._act(request, rows, requeue, "Requeued")

    @admin.action(description="Pause", permissions=["change"])
    def pause(self, request: HttpRequest, rows: Any) -> None:
        self._act(request, rows, jobs.pause, "Paused")

    @admin.action(description="Cancel", permissions=["change"])
    def cancel(self, request: HttpRequest, rows: Any) -> None:
        self._act(request, rows, jobs.cancel, "Cancelled")


@admin.register(Submission)
class SubmissionAdmin(WithJobActions, WithSubmitterActions):
    actions = [*WithJobActions.actions, "withdraw_all", "hide_all"]
    form = SubmissionForm
    list_display = ["__str__", "status", "submitter", "created", "is_hidden"]
    list_filter = ["verdict", "job__state"]
    list_select_related = ["job"]
    ordering = ["-created"]
    fields = ["status", "code", "user", "is_hidden", "budget"]
    readonly_fields = ["status", "code", "user"]

    def save_model(self, request: HttpRequest, obj: Submission, form: Any, change: bool) -> None:
        if "budget" in form.changed_data:
            Job.objects.filter(pk=obj.job_id).update(budget=form.cleaned_data["budget"])
            if obj.job.state == Job.State.DONE and obj.job.outcome["status"] == "undecided":
                jobs.resume(obj.job_id)
        if "is_hidden" in form.changed_data:
            with updates.writing():
                obj.save(update_fields=["is_hidden"])
                if obj.verdict != Submission.Status.DUPLICATE:  # else the code's text is someone else's
                    Code.objects.filter(pk=obj.code_id or 0, arrival=Code.Arrival.SUBMISSION).update(
                        is_hidden=obj.is_hidden
                    )


@admin.register(Job)
class JobAdmin(WithJobActions):
    list_display = ["__str__", "state", "spent", "budget", "d_lower", "d_upper", "created"]
    list_filter = ["kind", "state"]
    fields = readonly_fields = ("kind", "state", "spent", "budget", "error")

    def save_model(self, request: HttpRequest, obj: Job, form: Any, change: bool) -> None:
        """Nothing here is editable, and saving would overwrite a worker's progress."""


@admin.register(LogEntry)
class LogAdmin(EditOnly):
    list_display = ["action_time", "user", "content_type", "object_repr", "get_change_message"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
