"""Fifty readers on this checkout's site, and on that of another, while a proof runs."""

import argparse
import subprocess
import sys
from pathlib import Path
from statistics import median
from subprocess import PIPE
from tempfile import TemporaryDirectory

from benchmarks.common import ROOT, header, row
from benchmarks.pages import under_load
from tests.processes import Site

# It runs inside a checkout, and serves until its input ends.
SERVE = """
import sys, tempfile
from benchmarks.common import ROOT
from tests.processes import Site
with tempfile.TemporaryDirectory() as home, Site(home, ROOT / "fixtures", CODETABLES_ANONYMOUS_BUDGET="999999") as site:
    site.start("server").verdict(site.submit({"construction": "stabilizer", "q": 2, "rows": ["11|00"]}))
    print(site.port, flush=True)
    sys.stdin.read()
"""


def measured(checkout: Path, seconds: float) -> tuple[int, float, float]:
    server = subprocess.Popen([sys.executable, "-c", SERVE], cwd=checkout, stdin=PIPE, stdout=PIPE)
    with server, TemporaryDirectory() as home:
        assert server.stdout
        (site := Site(home)).port = int(server.stdout.readline())
        site.url = f"http://127.0.0.1:{site.port}"
        times = under_load(site, seconds)
    return len(times), median(times), max(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout of an earlier release")
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    there, here = (measured(checkout, options.seconds) for checkout in (options.other, ROOT))
    header("", "There", "Here", "Here / there")
    for name, old, new in zip(["pages", "median, ms", "slowest, ms"], there, here):
        row(name, old, new, new / old)


if __name__ == "__main__":
    main()
