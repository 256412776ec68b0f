import html
import io
import re

from django.core.management import call_command

from codetables.models import Cell, Event
from codetables.table import sheet, updates
from tests.helpers import example
from verify.judging.verdict import judge

URL = "/api/v1/submissions/"
FIVE = example("stabilizer-5-1-3")
RECORD, LONG = "symplectic-qc-62-16-11", "symplectic-qc-82-22-13"
THIEF = {"authors": ["A. Thief"]}


def cell(q, n, k):
    return Cell.objects.get(pk=Cell.key(q, n, k))


def store(description):
    return updates.add_code(
        judge(example(description) if isinstance(description, str) else description).entry(), "submission"
    )


def table():
    return {q: {name: column.tolist() for name, column in sheet.read(q).items()} for q in Cell.fields_present()}


def assert_equals_a_rebuild():
    before = table()
    updates.refresh(Event(kind=Event.Kind.REBUILD))
    assert [(q, name) for q, columns in table().items() for name in columns if columns[name] != before[q][name]] == []


def run(*arguments):
    call_command(*map(str, arguments), stdout=(output := io.StringIO()))
    return output.getvalue()


def words(response):
    """A page with each run of white space as one space."""
    return " ".join(response.content.decode().split())


def visible(response):
    """A page's text, with a space in place of each tag."""
    text = " ".join(html.unescape(re.sub("<[^>]*>", " ", response.content.decode())).split())
    return re.sub(r" ([:,.])(?= |$)", r"\1", text)
