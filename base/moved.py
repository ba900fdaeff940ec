"""The old homes of what users' stored pickles name.

A pickle records the module that each class was in. Importing `mamiso.compare` puts a stand-in
under each old name, which loads the new home only when a pickle asks for something in it.
"""

import sys
from importlib import import_module
from types import ModuleType

_ROOT = __name__.partition(".")[0]
_NEW_HOMES = {
    "compare.asymptotics.claims": "compare.asymptotics.questions.claims",
    "compare.asymptotics.constants": "compare.asymptotics.algebra.constants",
    "compare.asymptotics.arithmetic": "compare.asymptotics.algebra.arithmetic",
    "compare.auditing": "compare.checks.auditing",
    "compare.building": "compare.checks.building",
    "compare.crosschecks": "compare.checks.crosschecks",
    "compare.comparison": "compare",
}


class _StandIn(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools that scan every module must not make it import
            raise AttributeError(name)
        home = _NEW_HOMES[self.__name__.removeprefix(f"{_ROOT}.")]
        return getattr(import_module(f".{home}", _ROOT), name)


def keep_old_names() -> None:
    for old in _NEW_HOMES:
        sys.modules[f"{_ROOT}.{old}"] = _StandIn(f"{_ROOT}.{old}")
