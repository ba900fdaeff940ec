"""Each built-in scheme's builder: ``build`` in the module of its name, or one of `selections`.

A builder is given the parameters and the choices, but not the formula's g, F, Z or S. Otherwise
the cross-check of the array against the formula would prove nothing.
"""

from importlib import import_module
from pkgutil import iter_modules

from . import ywcc
from .selections import SELECTING

_MODULES = {each.name: import_module(f".{each.name}", __name__) for each in iter_modules(__path__)}
BUILDERS = SELECTING | {name: x.build for name, x in _MODULES.items() if hasattr(x, "build")}
# Lampiris and Elia's scheme is YWCC with groups of L users.
BUILDERS["le"] = lambda K, t, L: ywcc.build(K=K, t=t, L=L, m=L)
