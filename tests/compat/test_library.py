"""Programs that were written against a release keep working."""

import inspect
import subprocess
import sys
from functools import reduce
from importlib import import_module

import pytest

from tests.helpers import ROOT

# Each line has a module of a release, then its public names with their arguments.
FILES = sorted((ROOT / "tests" / "data").glob("library-*.txt"))
RELEASED = {f"{file.stem} {line.split()[0]}": line.split() for file in FILES for line in file.read_text().splitlines()}


@pytest.mark.parametrize(("path", "names"), [(path, names) for path, *names in RELEASED.values()], ids=RELEASED)
def test_a_released_module_keeps_its_names_and_arguments(path, names):
    module, broken = import_module(path), []
    for name, is_callable, arguments in (each.rstrip(")").partition("(") for each in names):
        if (found := reduce(lambda holder, part: getattr(holder, part, module), name.split("."), module)) is module:
            broken.append(name)
        elif is_callable and not hasattr(found, "_defn"):  # numba's intrinsics hide their arguments
            now = [each for each in inspect.signature(found).parameters.values() if each.name != "self"]
            old = arguments.split(",") if arguments else []
            needed = {each.name for each in now if each.default is each.empty and "VAR" not in each.kind.name}
            if [each.name for each in now if "VAR" not in each.kind.name][: len(old)] != old or needed - set(old):
                broken.append(f"{name}({arguments})")
    assert not broken


def test_old_and_new_paths_give_the_same_objects():
    script = """
from verify import verdict
from verify.bounds import surgery
from verify.distance.windows import plan
import verify.distance.methods.windows.cover as cover, verify.work.sandbox as old, verify
from verify.bounds.rules import Parameters, puncture
import verify.formats
assert puncture(Parameters(2, 5, 1, 3), 1)[:4] == (2, 4, 1, 2) and verify.formats.text.Source is verify.Source
assert plan is cover.plan and verdict.judge is verify.judge and cover.__name__ == cover.__spec__.name
assert surgery.lengthen(surgery.trivial(2, 3, 1), count=2).n == 5
call = old.Call("proofs.start", {"description": {"construction": "graph", "q": 2, "n": 5, "circulant": "01001"}, "budget": 9}, 60)
print(old.Sandbox(2**32).run(call)["entry"]["proof"]["d_lower"])
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT) == b"3\n"
