"""The words of a command in which each scheme is at its own parameters, as in ``mn(K=14,t=5)``."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from ...base.errors import InputError, listed
from ...base.notation import letter
from ..language.values import as_text
from ..parameters import COMMON, GROUPS, MEMORY
from ..registry import Named
from ..scheme import Scheme
from . import owners

_SYSTEM = {*COMMON} - {"L"}
_EXCLUDES = {"t": {MEMORY}, MEMORY: {"t"}, "K": {"Lambda", "r"}, "Lambda": {"K"}, "r": {"K"}}
"""The parameters that would say again what one of the system's has said."""


def _meanings(words: Collection[str], schemes: Sequence[Scheme]) -> dict[str, str]:
    """Our name for each word, or the word itself if it has none. M and N both stand for M/N."""
    known = owners.vocabulary(schemes)
    size, files = owners.sizes_among(words, known)
    is_size = size and (files or not known.meaning(size))
    return {x: MEMORY if is_size and x in (size, files) else known.meaning(x) or x for x in words}


def _in_brackets(asked: Named) -> set[str]:
    return {*_meanings(asked.settings, [asked.scheme]).values()}


def has_own_system(asked: Named) -> bool:
    """Whether a scheme's brackets set K, t, M/N, Λ or r, which schemes otherwise share."""
    return bool(_in_brackets(asked) & _SYSTEM - {*asked.scheme.own})


def each_describes_one(asked: Sequence[Named]) -> bool:
    """Whether there are several schemes, and each one's brackets bear on its K or M/N."""
    return len(asked) > 1 and all(_in_brackets(x) & {*x.scheme.describing} for x in asked)


def _taken(asked: Named, shared: Iterable[str], describing: Collection[str]) -> set[str]:
    """Those of the shared parameters that a scheme has, and that its brackets leave open.

    A name that is ``describing`` some scheme's system is no free choice of another scheme.
    """
    scheme, settled = asked.scheme, _in_brackets(asked)
    own = {x for x in scheme.own if x in scheme.frame.own or x not in describing}
    names = {"L", *own, *scheme.frame.names, *[GROUPS] * scheme.takes_groups}
    if not {*scheme.describing} <= {*settled, *names.intersection(shared)}:
        names |= _SYSTEM - {*scheme.own}  # it may be given its system in other terms
    said = {x for name in settled - {*scheme.own} for x in _EXCLUDES.get(name, ())}
    return names.intersection(shared) - settled - (said - {*scheme.own})


def words_for_each(
    asked: Sequence[Named], given: Mapping[str, object]
) -> tuple[list[dict[str, object]], list[str]]:
    """The shared words that each scheme takes, and notes that say so. None may be left over."""
    schemes = [each.scheme for each in asked]
    meant = _meanings(given, schemes)
    describing = {name for scheme in schemes for name in scheme.frame.own}
    taken = [_taken(each, meant.values(), describing) for each in asked]
    by_takers = defaultdict(list)
    for word, name in meant.items():
        takers = tuple(str(each) for each, names in zip(asked, taken) if name in names)
        if not takers:
            owners.vocabulary(schemes).canonical(name)  # this refuses an unknown name
            raise InputError(
                f"No scheme takes {word}=, since each sets it in brackets or has no use for it."
            )
        by_takers[takers].append(f"{letter(word)} = {as_text(given[word], word)}")
    notes = [
        f"{listed(values)} {'are' if values[1:] else 'is'} used for "
        f"{'every scheme' if len(takers) == len(asked) else f'{listed(takers)} only'}."
        for takers, values in by_takers.items()
    ]
    return [{x: given[x] for x in given if meant[x] in names} for names in taken], notes
