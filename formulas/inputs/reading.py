"""The one way from a command's ``name=value`` words and its schemes to what they mean."""

from collections.abc import Iterable, Mapping, Sequence

from ...base.errors import InputError
from .. import memory_ratio
from ..language.values import as_text
from ..parameters import COMMON, MEMORY, meaning
from ..registry import Named, named
from ..scheme import Scheme
from . import owners
from .meanings import Purpose as Purpose, Reading as Reading
from .sizes import with_memory_ratio


def read(
    given: Mapping[str, object], asked: Iterable[Named | Scheme], purpose: Purpose | None = None
) -> Reading:
    """Settle whose name each word is, and which scheme's parameters describe the system."""
    texts = {name: as_text(value, name) for name, value in given.items()}
    variants = tuple(named(each) if isinstance(each, Scheme) else each for each in asked)
    schemes, purpose = list(dict.fromkeys(each.scheme for each in variants)), purpose or Purpose()
    alone = next(iter(owners.families_in(schemes)), None) if len(schemes) == 1 else None
    lead = alone if purpose.in_own_terms else None
    if not lead and purpose.on_network is None:
        lead = owners.lead_of(texts, variants, purpose.grows, is_filled=bool(purpose.small))
    known = owners.vocabulary(schemes, lead, purpose.also)
    words, sizes = with_memory_ratio(texts, known)
    typed: dict[str, str] = {}
    for word, text in words.items():
        name = known.canonical(word)
        if name in typed:
            raise InputError(f"{name} is given twice.")
        typed[name] = memory_ratio.without_percent(text) if name == MEMORY else text
    lacks_t = typed.keys() - {"L"} == {"K"} and not purpose.fills and purpose.symbols is None
    if alone and not (alone.trusted or purpose.grows) and (lacks_t or memory_ratio.has_no_t(typed)):
        lead = alone
    recipe = read, (texts, variants, purpose)
    reading = Reading(variants, purpose, texts, known, typed, sizes, recipe)
    if lead is None:
        return reading
    from .leading import led_by

    return led_by(lead, reading)


def _read_again(
    texts: Mapping[str, str],
    schemes: Sequence[Scheme],
    unused: object,
    defaults: Mapping[str, str],
    notes: Sequence[str],
) -> Reading:
    """Earlier releases' pickles call this, so its name and its five arguments stay.

    In those releases, K with t or M/N was the system, unless K was a family's own parameter.
    """
    is_users = "K" in texts and {meaning(name, COMMON) for name in texts} & {"t", MEMORY}
    is_own = any("K" in each.frame.names for each in owners.families_in(schemes))
    on_network = False if is_users and not is_own else None
    small = (8, 12) if defaults else None  # only cross-checks were pickled with small instances
    return read(texts, schemes, Purpose(small=small, on_network=on_network, notes=tuple(notes)))
