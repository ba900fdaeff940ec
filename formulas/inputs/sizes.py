"""The cache size ``M=`` and the number of files ``N=``, which together stand for M/N."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

from ...base.errors import InputError, quote
from ..algebra.exact import Exact
from ..algebra.interface import Value
from ..language.expressions import Expression, Resolver, Scope
from ..language.ranges import MAX_ITEMS, Range, split
from ..language.values import constant
from ..parameters import MEMORY
from .owners import Vocabulary, sizes_among

FEW_FILES = (
    "With N < K, some users ask for the same file, and less may need to be sent. These values are "
    "for K different demands, and the bound on g assumes N ≥ K."
)
_FILES = re.compile(r"(?<![^\W\d])N(?!\w)")
"""The name N, as in ``N/4`` or ``3N/4``."""
_MULTIPLE_OF_N = r"([0-9.]+ ?|[^\WN]+ ?\* ?)?N( ?[*/] ?([^\WN]|\.)+)*"
"""``N/4``, ``3N/4``, ``0.25*N`` or ``N/K``."""


class Sizes(NamedTuple):
    """M and N as they were typed. Each field is empty if they were not."""

    words: tuple[str, ...] = ()
    ratios: tuple[str | Range[str], ...] = ()
    """The values of M/N."""
    files: str = ""
    quoted: str = ""
    notes: tuple[str, ...] = ()

    def files_at(self, point: Scope, resolve: Resolver) -> list[Value]:
        """The values of N, as far as they are numbers at this point."""
        rules = [Expression(text, resolve) for text in (_counts(self.files) if self.files else ())]
        return [rule.run(Exact(), point.copy()) for rule in rules if rule.names <= point.keys()]


def with_memory_ratio(texts: Mapping[str, str], known: Vocabulary) -> tuple[dict[str, str], Sizes]:
    """The words, with M= and N= as one M/N=. A scheme's own m or n keeps its name."""
    size, files = sizes_among(texts, known)
    if not (size and (files or ("N" not in known.exact and _FILES.search(texts[size])))):
        if size == "M" and not known.meaning(size):
            raise InputError("M, the cache size, needs N= too. Or give M/N=.")
        if files and not known.meaning(files):
            raise InputError(
                f"{files}, the number of files, counts only in the memory ratio: "
                "give it with M=, or leave it out."
            )
        return dict(texts), Sizes()
    count = texts.get(files, "")
    ratios = tuple(_of_sizes(texts[size], count))
    quoted = f"M = {texts[size]}" + (f" with N = {count}" if files else "")
    on_nodes = any(name.lower() == "r" and text != "1" for name, text in texts.items())
    notes = ("M is taken as what a user can read, not as what one cache node stores.",) * on_nodes
    if any(known.meaning(name) == MEMORY for name in texts):
        raise InputError(f"{MEMORY} is given twice.")
    words = {MEMORY if name == size else name: x for name, x in texts.items() if name != files}
    words[MEMORY] = ",".join(map(str, ratios))
    return words, Sizes((size, files), ratios, count, quoted, notes)


def _of_sizes(sizes: str, files: str) -> list[str | Range[str]]:
    """The values of M/N, from those of the cache size M and the number of files N.

    M may use N. If M is a multiple of N, as in M = N/4, then ``files`` may be empty.
    """

    def over(size: str, count: str) -> str:
        size = _FILES.sub(f"({count})", size)
        return "/".join(text if text.isalnum() else f"({text})" for text in (size, count))

    items = split(sizes)
    if not files:
        if not all(isinstance(x, str) and re.fullmatch(_MULTIPLE_OF_N, x) for x in items):
            raise InputError(f"M = {quote(sizes)} needs N= too. Or give M/N=.")
        return [re.sub(r"(?<=\d) ?N| ?\* ?N", "", str(x)).replace("N", "1") for x in items]
    each = _counts(files)
    if len(items) * len(each) > MAX_ITEMS:
        raise InputError(f"M and N may make at most {MAX_ITEMS:,} ratios.")
    return [
        over(size, count)
        if isinstance(size, str)
        else size._replace(unit=None if size.step else "1").map(partial(over, count=count))
        for size in items
        for count in each
    ]


def _counts(files: str) -> list[str]:
    """Each value in a list or a range of N."""
    return [count for item in split(files) for count in _each_count(item)]


def _each_count(files: str | Range[str]) -> Iterable[str]:
    if isinstance(files, str):
        return [files]
    first, last, step, _ = files.map(constant)
    if not first or not last or (files.step and not step) or last - first >= MAX_ITEMS:
        raise InputError(f"A range of N has two numbers as ends, and up to {MAX_ITEMS:,} values.")
    return map(str, range(first, last + 1, step or 1))
