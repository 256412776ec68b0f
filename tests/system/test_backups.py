import gzip
import json
import lzma

from tests.helpers import ROOT, example
from tests.processes import Site

DATA = ROOT / "tests" / "data"
LOGIN = "from django.contrib.auth import authenticate as a; print(a(username='owner', password='version one'))"


def content(site, path):
    """Everything in a backup. PostgreSQL orders the keys of JSON objects in its own way."""
    site.manage("backup", path)
    return [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]


def assert_is_version_one(site):
    """What was stored there: an account, a record, a withdrawal, an import, and a submission still to be proved."""
    site.start("server")
    code = site.get("/api/v1/codes/12/")
    assert (code["n"], code["d_lower"], code["authors"], code["submitter"]) == (62, 11, ["A user"], "owner")
    assert site.get("/api/v1/cells/2/61/17/")["code"] == 12 and site.get("/api/v1/changes/?q=2&n=62&k=16")["count"] == 2
    assert (
        site.get("/api/v1/cells/2/62/16/")["reported_by"] == "An import" and site.get("/api/v1/codes/1/")["withdrawn"]
    )
    assert (
        not code["unconfirmed"]
        and b"/codes/12/" in site.get("/records/")
        and site.get("/api/v1/cells/32/9/1/")["exists"] > 1
    )
    assert site.verdict("00000000-0000-0000-0000-000000000001")["status"] == "record"
    assert site.verdict(site.submit(example("css-qt-15-7-3")))["code"] == 14
    assert site.manage("shell", "-v0", "-c", LOGIN) == "owner\n" and " 0 failed, 0 not" in site.manage(
        "audit", "--code", 12
    )


def test_a_database_of_version_one_opens(tmp_path):
    (tmp_path / "codetables.sqlite3").write_bytes(lzma.decompress((DATA / "database-1.sqlite3.xz").read_bytes()))
    with Site(tmp_path) as site:
        assert_is_version_one(site)


def test_a_backup_of_version_one_moves_between_databases(tmp_path, database_url):
    with Site(tmp_path / "first", DATABASE_URL=database_url) as site:
        site.manage("restore", DATA / "backup-1.jsonl.gz")
        assert_is_version_one(site)
        saved = content(site, tmp_path / "first.gz")
        assert "--replace" in site.manage("restore", tmp_path / "first.gz", check=False).stderr
        site.manage("restore", tmp_path / "first.gz", "--replace")
        assert site.get("/api/v1/codes/14/")["n"] == 15
    (second := Site(tmp_path / "second")).manage("restore", tmp_path / "first.gz")
    assert content(second, tmp_path / "second.gz") == saved


def assert_is_version_two(site):
    """Beside that: a visitor's record, a tie, hidden names, and a code that the checker disputed."""
    site.start("server")
    codes = {pk: site.get(f"/api/v1/codes/{pk}/") for pk in (1, 7, 12, 13, 14, 15)}
    assert [codes[pk]["authors"] for pk in (12, 13, 14, 15)] == [
        ["A user", "Zoë Second"],
        ["A visitor"],
        ["A copier"],
        [],
    ]
    assert (codes[12]["submitter"], codes[12]["reference"]) == ("owner", "A paper of theirs (2025), arXiv:2501.00001")
    assert codes[13]["unconfirmed"] and not codes[12]["unconfirmed"]
    assert codes[1]["withdrawn"] and codes[7]["withdrawn"] and site.get("/health/")["disputed_codes"] == 1
    assert (
        site.get("/api/v1/cells/2/61/17/")["code"] == 12
        and site.get("/api/v1/cells/3/20/10/")["reported_by"] == "An import"
    )
    assert site.verdict("06ddeef0-ea06-4add-afe1-9476f64c6868")["status"] == "record"
    assert site.manage("shell", "-v0", "-c", LOGIN.replace("one", "two")) == "owner\n"


def test_a_database_of_version_two_opens(tmp_path):
    (tmp_path / "codetables.sqlite3").write_bytes(lzma.decompress((DATA / "database-2.sqlite3.xz").read_bytes()))
    with Site(tmp_path) as site:
        assert_is_version_two(site)


def test_a_backup_of_version_two_opens(tmp_path, database_url):
    with Site(tmp_path, DATABASE_URL=database_url) as site:
        site.manage("restore", DATA / "backup-2.jsonl.gz")
        assert_is_version_two(site)


def test_a_damaged_backup_changes_nothing(home):
    site, whole = Site(home), (DATA / "backup-1.jsonl.gz").read_bytes()
    before = content(site, home / "before.gz")
    for damaged in whole[:2000], b"hello", gzip.compress(b"\n".join(gzip.decompress(whole).splitlines()[:50])):
        (home / "damaged").write_bytes(damaged)
        assert "nothing was changed" in site.manage("restore", home / "damaged", check=False).stderr
    assert content(site, home / "after.gz") == before
