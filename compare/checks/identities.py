"""Whether the two sides of an equation have identical closed forms."""

from collections.abc import Collection, Mapping

import sympy

from ...base.errors import InputError
from ...formulas.algebra import printing
from ...formulas.algebra.symbolic import Symbolic
from ...formulas.closed_form import closed_form
from ...formulas.inputs.reading import Reading
from ...formulas.language.expressions import Expression, Scope
from ...formulas.parameters import COUNTS, MEMORY
from ...formulas.quantities import Quantity
from ...formulas.registry import Named


def identical_under(
    claim: Expression,
    quantities: Mapping[str, tuple[Named, Quantity]],
    reading: Reading,
    swept: Collection[str],
) -> dict[str, str] | None:
    """The given values under which the sides are identical, with the swept ones open; or None.

    No value is needed, if that is possible. A choice that is left to be made has no closed form.
    """
    derived = {name: rule.text for name, rule in reading.derived().items()}
    given = {k: x for k, x in reading.typed.items() if ("t" if k == MEMORY else k) not in swept}
    for fixed in (derived, derived | given):
        try:
            if _are_identical(claim, quantities, reading, fixed):
                return fixed
        except InputError:
            continue
    return None


def _are_identical(
    claim: Expression,
    quantities: Mapping[str, tuple[Named, Quantity]],
    reading: Reading,
    fixed: dict[str, str],
) -> bool:
    names = [*reading.frame.names, *(name for name in reading.own if name in reading.typed)]
    if all(name in fixed for name in names if name != "L"):  # too few are open for an identity
        return False
    words = {name: name for name in names if name != "t" or MEMORY not in fixed} | fixed
    scope: Scope = {name: sympy.Symbol(name) for name in names}
    for key, ((_, scheme, settings), quantity) in quantities.items():
        meant = [*reading.meant_for(scheme), MEMORY]
        own = {name: text for name, text in words.items() if name in meant} | settings
        # A setting such as K=K/L means the shared K, which a closed form cannot tell from its own.
        is_plain = reading.is_direct(scheme) and all(name in scheme.own for name in settings)
        if not is_plain or quantity.name not in COUNTS or not own.keys() >= set(scheme.free):
            return False
        form = closed_form(scheme, own)
        scope |= {
            name: form.parameters[name]
            for name in form.parameters.keys() & set(names) - set(settings)
        }
        scope[key] = form.quantities[quantity.name]
    A = Symbolic()
    left, right = (sympy.sympify(side(A, scope.copy())) for side in claim.equated())
    return printing.plain(left) == printing.plain(right) or bool(left - right == 0)
