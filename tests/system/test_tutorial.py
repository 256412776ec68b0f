import os
import re
import subprocess
import sys
from pathlib import Path

from tests.helpers import ROOT
from tests.processes import Site


def test_the_tutorials_commands_print_what_it_says(home, tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text()
    commands, outputs = (re.findall(f"(?s)```{kind}\n(.*?)\n```", page) for kind in ("sh", "text"))
    with Site(home).start("server") as site:
        script = "\n".join([f'codetables() {{ python "{ROOT}/manage.py" "$@"; }}', *commands])
        variables = site.environment | {
            "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
            "no_proxy": "*",
        }
        command = ["bash", "-e", "-c", script.replace("http://127.0.0.1:8000", site.url)]
        printed = subprocess.check_output(command, cwd=tmp_path, env=variables, text=True, timeout=600)
    assert len(outputs) == 5 and [each for each in outputs if each not in printed] == []
