"""A contract for import-linter: nothing whose name starts with an underscore is imported from another folder."""

import ast
from pathlib import Path

from importlinter import Contract, ContractCheck, output

ROOT = Path(__file__).parent.parent


def _folder_of(parts):
    """Of a module or a package."""
    return ".".join(parts if ROOT.joinpath(*parts).is_dir() else parts[:-1])


def trespasses(path, text):
    """The imports in one file that reach a private name of another folder."""
    folder = ".".join(Path(path).parent.parts)
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", None)
            for alias in node.names:
                parts = [*(module.split(".") if module else []), *alias.name.split(".")]
                private = [i for i, part in enumerate(parts) if part.startswith("_") and not part.startswith("__")]
                if private and _folder_of(parts[: private[0]]) != folder:
                    yield f"{path}:{node.lineno} imports {'.'.join(parts)}"


class PrivateNames(Contract):
    def check(self, graph, verbose):
        paths = (
            path
            for name in (*self.session_options["root_packages"], "benchmarks")
            for path in (ROOT / name).rglob("*.py")
        )
        found = [each for path in paths for each in trespasses(path.relative_to(ROOT), path.read_text())]
        return ContractCheck(kept=not found, metadata={"found": found})

    def render_broken_contract(self, check):
        for each in check.metadata["found"]:
            output.print_error(each)
