"""Whose name a word is, and which scheme's parameters describe a command's system."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ...base.errors import InputError
from ...base.notation import spelled
from ..language.tokens import tokens_of
from ..language.values import as_text
from ..parameters import COMMON, GROUPS, MEMORY, canonical, meaning
from ..registry import Named
from ..scheme import Scheme
from ..schemes import FURTHER

_MEMORY_OR_USERS = {"K", "t", MEMORY}


class Vocabulary(NamedTuple):
    """The parameters that a command's words can mean."""

    exact: frozenset[str]
    """A word with just this spelling means that parameter, whatever else it might be."""
    first: tuple[str, ...]
    """Another letter case, or an alias, is looked for among these, and then among the ``rest``."""
    rest: tuple[str, ...] = ()

    def meaning(self, word: str) -> str | None:
        name = spelled(word)
        if name in self.exact:
            return name
        return meaning(word, self.first) or meaning(word, self.rest)

    def canonical(self, word: str) -> str:
        """As `meaning`, but an unknown word is refused."""
        return self.meaning(word) or canonical(word, [*self.first, *self.rest])


def families_in(schemes: Iterable[Scheme]) -> list[Scheme]:
    return [each for each in schemes if each.is_family]


def _guests(schemes: Sequence[Scheme]) -> list[Scheme]:
    """The families that ``all`` brought along. Their names give way, since ``all`` grows."""
    is_all = {x.name for x in FURTHER} <= {x.name.lower() for x in schemes}
    return families_in(x for x in schemes if is_all and x in FURTHER)


def vocabulary(
    schemes: Sequence[Scheme], lead: Scheme | None = None, also: Iterable[str] = ()
) -> Vocabulary:
    guests = [x for x in _guests(schemes) if x is not lead]
    exact = [name for x in schemes if x not in guests for name in x.own]
    first = [name for x in schemes for name in x.own if x is lead or name not in x.frame.own]
    rest = [name for x in schemes for name in x.own]
    rest += [] if GROUPS in map(str.lower, rest) else [GROUPS]
    return Vocabulary(frozenset([*COMMON, *exact, *also]), (*COMMON, *first, *also), tuple(rest))


def _claim_to_lead(
    asked: Named, schemes: Sequence[Scheme], typed: Collection[str], grows: str, is_filled: bool
) -> tuple[int, bool, bool, bool] | None:
    """How well some names fit a family as the one that describes the system, if they can at all."""
    scheme, typed = asked.scheme, {*typed}
    own = {*scheme.frame.names, *scheme.own}
    foreign = typed & {*COMMON} - own - {"L"}
    if foreign - _MEMORY_OR_USERS or grows in foreign:
        return None
    given = typed | system_settings(asked).keys()
    others = {x for each in schemes if not each.is_family for x in (*each.frame.names, *each.own)}
    is_its_alone = bool(given & {*scheme.own} - others)
    has_own_t = "t" in typed & own - others
    has_system = "K" in typed and len(typed & {"t", MEMORY}) == 1
    is_whole = {*scheme.describing} <= (typed if foreign else given)
    is_named = len(schemes) == 1 or bool(given & {*scheme.own} - {*COMMON})
    if is_whole and (not foreign or is_its_alone or not (has_system or is_filled)):
        leads = True
    elif scheme in _guests(schemes):
        leads = False
    elif foreign:
        leads = has_own_t or (is_its_alone and not (has_system or is_filled))
    else:
        is_plain = not typed & _MEMORY_OR_USERS and (is_its_alone or not typed & {"Lambda", "r"})
        leads = has_own_t or (is_named and not has_system) or (is_filled and is_plain)
    # The words outside brackets decide. Among equals the first family leads, unless an earlier
    # one has all the names that it was given.
    earlier = families_in(schemes[: schemes.index(scheme)])
    is_new = not any(given & {*scheme.own} <= {*each.own} for each in earlier)
    return (len(typed & own), {*scheme.describing} <= typed, is_whole, is_new) if leads else None


def lead_of(
    words: Iterable[str], asked: Sequence[Named], grows: str = "", *, is_filled: bool = False
) -> Scheme | None:
    """The family whose parameters describe the system, if the words do not describe it otherwise.

    A family leads if all its parameters are given, or if some are and no other system is. With
    ``is_filled``, the command fills in what is left out, so that any of K, t and M/N is a system.
    """
    schemes, claims = list(dict.fromkeys(x.scheme for x in asked)), []
    for each in (x for x in asked if x.scheme in families_in(schemes)):
        known = vocabulary(schemes, each.scheme)
        typed = [known.meaning(x) or x for x in with_sizes_joined([*words, grows], known) if x]
        grown = known.meaning(grows) or ""
        if claim := _claim_to_lead(each, schemes, typed, grown, is_filled):
            claims.append((claim, each.scheme))
    return max(claims, key=lambda pair: pair[0])[1] if claims else None


def limits_and_settings(
    given: Mapping[str, object], asked: Sequence[Named]
) -> tuple[dict[str, object], list[Named], list[str]]:
    """A search's limits, its schemes with their own words as settings, and notes on those."""
    own = vocabulary([x.scheme for x in asked]).exact - {*COMMON, *"gFZS"}
    limits, schemes, notes = dict(given), list(asked), []
    for word, place in product((x for x in given if spelled(x) in own), range(len(schemes))):
        _, scheme, settings = each = schemes[place]
        if spelled(word) in scheme.own and (scheme.frame.own or not scheme.trusted):
            text = as_text(given[word], word)
            schemes[place] = each._replace(settings={word: text, **settings})
            notes += [f"{word} is taken as the parameter of {each.name}."] * (word not in settings)
            limits.pop(word, None)
    return limits, schemes, notes


def sizes_among(words: Collection[str], known: Vocabulary) -> tuple[str, str]:
    """The words for the cache size M and for the number of files N. Either may be empty."""

    def word_for(capital: str) -> str:
        spellings = () if capital in known.exact else (capital, capital.lower())
        return next((x for x in spellings if x in words and x not in known.exact), "")

    return word_for("M"), word_for("N")


def with_sizes_joined(words: Collection[str], known: Vocabulary) -> list[str]:
    size, files = sizes_among(words, known)
    return [MEMORY if x == size and files else x for x in words if not (x == files and size)]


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
