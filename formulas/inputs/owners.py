"""Whose parameters some names are, where a command has families among its schemes."""

from collections.abc import Mapping, Sequence

from ...base.errors import InputError
from ..language.tokens import tokens_of
from ..parameters import COMMON, GROUPS, meaning
from ..registry import Named
from ..scheme import Scheme


def family_given(names: Sequence[str], schemes: Sequence[Scheme]) -> Scheme | None:
    """The family whose parameters these names are, if they do not describe a system otherwise."""
    best, most = None, 0.0
    for scheme in (each for each in schemes if each.is_family):
        own = [*scheme.frame.names, *scheme.free]
        meant = [meaning(name, [*COMMON, *own, "M", "N"]) for name in names]
        if any(name in (*COMMON, "M", "N") and name not in own for name in meant):
            continue
        is_whole = all(name in meant or name in scheme.rules.fixed for name in scheme.frame.names)
        is_usual = {"K", "t"} <= {*meant} or {"Lambda", "r", "t"} <= {*meant}
        has_own = any(name in scheme.own for name in meant)
        if is_whole or (len(schemes) == 1 or has_own) and (not is_usual or len(schemes) == 1):
            score = 1 + sum(name in own for name in meant) + is_whole / 2
            best, most = (scheme, score) if score > most else (best, most)
    return best


def own_names(names: Sequence[str], schemes: Sequence[Scheme], family: Scheme | None) -> list[str]:
    """The parameters besides those of every system.

    A family that is only fitted to a system adds just those of its names that were typed, and that
    have no other meaning. So ``N=20`` and ``C=9`` mean the same whichever schemes are compared.
    """
    own = [x for scheme in schemes if scheme is family or not scheme.is_family for x in scheme.own]
    lower = [name.lower() for name in names]
    usual = [*COMMON, *own, *(["M", "N"] if {"m", "n"} <= {*lower} else [])]
    unclaimed = [x for x in names if not meaning(x, usual) or (x == "c" and len(schemes) == 1)]
    own += [name for scheme in schemes for name in scheme.own if name in unclaimed]
    if GROUPS in lower and GROUPS not in map(str.lower, own):
        own.append(GROUPS)
    return list(dict.fromkeys(own))


def system_settings(asked: Named) -> dict[str, str]:
    """Those of a family's settings that may change its system, under our names."""
    scheme = asked.scheme
    known = [*scheme.frame.names, *scheme.own, *[GROUPS] * scheme.takes_groups]
    meant = {meaning(name, known): text for name, text in asked.settings.items()}
    return {name: text for name, text in meant.items() if name and text.strip() != name}


def shared_settings(
    variants: Sequence[Named], given: Mapping[str, str], *, alone: bool
) -> dict[str, str]:
    """What ``yan(q=2)`` adds to the parameters that describe the system, as if q=2 were among them.

    ``alone`` says that no other scheme takes that system, so that the variants may differ in it.
    """
    settings = list(map(system_settings, variants))
    if not all(settings):  # the family as it stands describes the system
        return {}
    shared = {}
    for name, text in settings[0].items():
        is_apart = given.get(name, text) != text or any(x.text == name for x in tokens_of(text))
        if is_apart or name == GROUPS or any(each.get(name) != text for each in settings):
            if not alone:
                raise InputError(
                    f"{variants[0]} sets {name} for itself, so it is unclear which system the "
                    f"other schemes are to take. Give {name}= once, among the parameters."
                )
        elif name not in given:
            shared[name] = text
    return shared


def set_by_each(variants: Sequence[Named]) -> set[str]:
    """The parameters that every variant sets, and whose shared value none of them uses."""
    texts = (text for each in variants for text in each.settings.values())
    used = {token.text for text in texts for token in tokens_of(text)}
    return set.intersection(*({*system_settings(each)} for each in variants)) - used


def on_shared_caches(family: Scheme) -> str:
    return (
        f"{family.title} runs on shared cache nodes. A scheme that does not needs a cache for each "
        "user, which holds M/N of the library."
    )
