"""Make the names in `paths` importable, without a trace of them in the modules themselves."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from codetables_compat.paths import DISSOLVED, MODULES, NAMES

_PARENTS = {name.rpartition(".")[0] for name in (*MODULES, *DISSOLVED)}


def _give_old_names(module: ModuleType) -> None:
    """Each is looked up on first use. A target that begins with a colon lies in the same module."""
    path, own = module.__name__, vars(module).get("__getattr__")

    def look_up(name: str) -> object:
        if target := NAMES.get(path, {}).get(name):
            return resolve_name(path + target if target.startswith(":") else target)
        if f"{path}.{name}" in (*MODULES, *DISSOLVED):
            return import_module(f"{path}.{name}")
        if own:
            return own(name)
        raise AttributeError(f"module {path!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = look_up


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _give_old_names(module)


class Forwarder(MetaPathFinder, Loader):
    def find_spec(self, name: str, *where: Any) -> ModuleSpec | None:
        if name in MODULES or name in DISSOLVED:
            return ModuleSpec(name, self, is_package=name in _PARENTS)
        if (name in NAMES or name in _PARENTS) and (spec := PathFinder.find_spec(name, *where)) and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
            return spec
        return None

    def exec_module(self, module: ModuleType) -> None:
        if (name := module.__name__) in MODULES:
            sys.modules[name] = import_module(MODULES[name])  # the very same module, so its state is shared
        else:
            _give_old_names(module)


def install(package: str) -> None:
    """The last line of each top package calls this."""
    if not any(isinstance(finder, Forwarder) for finder in sys.meta_path):
        sys.meta_path.insert(0, Forwarder())
    _give_old_names(sys.modules[package])
