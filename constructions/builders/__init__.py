"""Each built-in scheme's builder: the function ``build`` in the module of the scheme's name.

A builder is given the parameters and the choices, but not the formula's g, F, Z or S. Otherwise
the cross-check of the array against the formula would prove nothing.
"""

from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules

from .stacking import Built

_MODULES = {each.name: import_module(f".{each.name}", __name__) for each in iter_modules(__path__)}
BUILDERS: dict[str, Callable[..., Built]] = {
    name: module.build for name, module in _MODULES.items() if hasattr(module, "build")
}
