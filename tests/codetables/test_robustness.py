"""What one visitor, or one library's habit, must not do to the site."""

import json
from io import BytesIO

import pytest
from django.test import RequestFactory
from jsonschema import Draft202012Validator

from codetables.models import Code
from codetables.submissions.throttle import address_of
from codetables.table import second_proofs
from codetables.templatetags.notation import LONGEST_POLYNOMIAL, typeset
from tests.codetables.tools import FIVE, cell
from tests.helpers import example
from verify.models import Unit
from verify.queue import jobs


def test_typesetting_never_sees_a_run_of_blanks_or_a_long_text():
    assert typeset("x" + " " * 60_000 + "+ 1") == typeset("x + 1")
    assert "<i>" not in typeset("x+" * LONGEST_POLYNOMIAL + "1")


def test_ipv4_visitors_behind_a_proxy_stay_apart():
    first, second, plain = (
        address_of(RequestFactory().get("/", REMOTE_ADDR=address, REMOTE_PORT=port))
        for address, port in [("::ffff", "192.0.2.1"), ("::ffff", "192.0.2.2"), ("192.0.2.1", "80")]
    )
    assert plain == first != second


@pytest.mark.parametrize("count", [2, 101])
def test_several_parts_named_file_are_refused_in_json(client, count):
    reply = client.post("/api/v1/submissions/", {"file": [BytesIO(b"XX ZZ") for _ in range(count)]})
    assert reply.status_code == 400 and "multipart" in reply.json()["error"]


def test_a_static_file_is_not_sent_twice(client):
    tag = client.get("/static/site.css", headers={"Accept-Encoding": "gzip"})["ETag"]
    assert client.get("/static/site.css", headers={"Accept-Encoding": "gzip", "If-None-Match": tag}).status_code == 304


def test_a_second_proof_gives_way_to_a_submission(submit):
    for _ in range(2):
        second_proofs.enqueue(Code.objects.get(pk=cell(2, 5, 1).code_id))
    running = jobs.claim(["long"])
    assert not jobs.must_give_way(running, ["long"])
    submit(example("symplectic-qc-62-16-11"), finish=False)
    Unit.objects.update(lane="long")
    assert jobs.must_give_way(running, ["long"]) and jobs.claim(["long"]).job.kind == "proof"


def test_every_reply_fits_the_schema(client):
    schema, seen = client.get("/api/v1/schema/").json(), set()

    def check(method, route, path, body=None):
        reply = client.generic(method, f"/api/v1/{path}", body or "", "text/plain")
        replies = schema["paths"][f"/api/v1/{route}"][method.lower()]["responses"]
        wanted = replies[str(reply.status_code)]["content"]["application/json"]["schema"]
        Draft202012Validator(wanted | {"components": schema["components"]}).validate(reply.json())
        seen.add(f"/api/v1/{route}")
        return reply.json()

    for route in "cells/", "codes/", "changes/":
        check("GET", route, route)
    check("GET", "cells/{q}/{n}/{k}/", "cells/2/20/3/")
    check("GET", "codes/{id}/", "codes/1/")
    check("POST", "previews/", "previews/", "XX ZZ")
    check("POST", "comparisons/", "comparisons/", "[[5,1,3]] [[900,1,3]] [[n,k,d]]")
    sent = check("POST", "submissions/", "submissions/", json.dumps([{"q": 2}, FIVE]))
    check("GET", "submissions/{id}/", f"submissions/{sent['id']}/")
    check("POST", "submissions/{id}/{action}/", f"submissions/{sent['batch'][1]}/cancel/?key={sent['key']}")
    check("POST", "submissions/{id}/credit/", f"submissions/{sent['id']}/credit/", "{}")
    assert seen == schema["paths"].keys()
