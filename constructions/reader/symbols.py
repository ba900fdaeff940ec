"""Turns the cells as they were written into 0 for each star and 1..S for the symbols."""

import re
import shlex
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...base.errors import InputError, quote
from ..subsets import Array
from .cells import COMPOUND, ELLIPSIS, EMPTY, STAR, TEXT, Compound, compound, shortened
from .labels import LabelFinder, TokenGrid

_MAY_BE_STAR = re.compile(r"\S{0,4}|\\?[A-Za-z]{1,20}(\{\w*\})?|-[\d.e+]+")  # ?, None, \s{} or -1.0
_LETTER = re.compile(r"[^\W\d_](?:_?\d+)?")  # a or s_1
_INDEXED = re.compile(r"([0-9]+)[\^_][({]*([0-9]+(?:, ?[0-9]+)*)[)}]*")  # 2^(1) or 2_{1,3}
_THOUSAND = re.compile(r"\d[.,]000\b(?![eE])")  # 1.000, but not 1.000e+00
_ACCENT = re.compile(  # \bar, \widehat or \overline
    r"\\(?:(?:wide|over|under)?(?:bar|hat|tilde|check)|over(?:line|\w+arrow)|d{1,3}ot|vec|breve"
    r"|acute|grave|mathring)(?![A-Za-z])"
)
_UNDERLINE = re.compile(r"\\(?:underline|uu?line|ul)(?![A-Za-z])|<u>")  # \underline or <u>
_MAY_BE_MARKED = re.compile(r"\\|<u>|0(?<![\d.+]0)\d")  # \bar{1}, <u>1</u> or 01


class Symbols:
    """Numbers the symbols of a grid from which ``labels`` has taken the titles and labels."""

    def __init__(self, grid: TokenGrid, kinds: Array, labels: LabelFinder) -> None:
        self.grid, self.kinds, self.present = grid, kinds, np.zeros(len(kinds), bool)
        self.meanings, self.header, self.notes = labels.meanings, labels.header, labels.notes
        self.present[grid.tokens] = True

    def numbered(self, braces_are_sets: bool, expand: Callable[[str], str]) -> tuple[Array, Array]:
        """The cells, and how each symbol was written."""
        self._refuse_any(self._of_kind(EMPTY) | self._of_kind(TEXT))
        self._settle_commas()
        self._refuse_thousands()
        is_number = self.present & (self.kinds >= 0)
        numbers = np.unique(self.kinds[is_number])
        self._check_stars(numbers)
        codes = np.where(is_number, np.searchsorted(numbers, self.kinds) + 1, 0).astype(np.int32)
        if self._of_kind(COMPOUND).any():
            written: list[int | str] = numbers.tolist()
            self._add_compounds(codes, written, braces_are_sets)
            numbers = np.array(written, object)
        else:
            self._note_renumbering(numbers)
        self._check_marks(codes, expand)
        return codes[self.grid.tokens], numbers

    def _of_kind(self, kind: int) -> Array:
        found: Array = self.present & (self.kinds == kind)
        return found

    def _text(self, token: int) -> str:
        return " ".join(self.meanings.text(self.grid.spellings[token]).split())

    def _first(self, wanted: Array) -> tuple[int, str, str]:
        """The row, the place and the text of the first cell with one of these spellings."""
        tokens = self.grid.tokens
        row, column = np.unravel_index(wanted[tokens].argmax(), tokens.shape)
        place = f"{self.grid.unit} {self.grid.lines[int(row)]}, column {column + 1}"
        return int(row), place, self._text(tokens[row, column])

    def _one_or_two(self, token: int, pair: str, advice: str) -> InputError:
        _, place, _ = self._first(np.arange(len(self.kinds)) == token)
        return InputError(f"{place}: {pair} may be one symbol or two. {advice}")

    def _refuse_any(self, unreadable: Array) -> None:
        if not unreadable.any():
            return
        row, place, cell = self._first(unreadable)
        if ELLIPSIS.search(cell):
            raise shortened(self.grid.lines[row])
        if re.fullmatch(r"[0-9]+\.[0-9]{3}", cell):  # 1.234
            raise _ambiguous(place, cell)
        fault = f"{quote(cell)} is neither a star nor a symbol, such as 3 or (1,2)."
        message = f"{place}: {fault if cell else 'the cell is empty.'}"
        tokens = self.grid.tokens
        spelling = self.grid.spellings[tokens[row][unreadable[tokens[row]]][0]]
        if self._may_be_star(cell, unreadable):
            message += f" Give --star {shlex.quote(cell)} if it means a star."
        elif _LETTER.fullmatch(cell):
            message += " Letters are not read as symbols, so number them."
        elif indexed := _INDEXED.fullmatch(cell):
            pair = ",".join(indexed.groups())
            message += f" Write it as ({pair}), or as {indexed[1]} if the index is only a remark."
        else:
            message += self.meanings.why_joined(spelling)
        starred = self._of_kind(STAR)[tokens[:2]].any(axis=1)
        may_be_labels = starred.tolist() == [False, True] and not unreadable[tokens[1:]].any()
        if may_be_labels and self.grid.unit == "line" and not self.header:
            message += " Give --header if the line is labels."
        raise InputError(message)

    def _may_be_star(self, cell: str, unreadable: Array) -> bool:
        """Whether taking this text for a star would give something like a delivery array."""
        if not cell.isprintable() or not _MAY_BE_STAR.fullmatch(cell):
            return False
        same = np.zeros(len(self.kinds), bool)
        for token in np.flatnonzero(unreadable).tolist():
            same[token] = self._text(token) == cell
        is_star = self._of_kind(STAR)
        if (self.present & ~unreadable & ~is_star).sum() <= (unreadable & ~same).sum():
            return False  # too few symbols would be readable
        stars = (is_star | same)[self.grid.tokens].sum(axis=0)
        if is_star.any():  # a second spelling must mend C1, and --star can name only one
            return self.meanings.star is None and bool(np.ptp(stars) == 0)
        return bool(2 * np.count_nonzero(stars) > len(stars))

    def _settle_commas(self) -> None:
        """1,0 is a decimal, unless other cells such as 1,3 show that commas make pairs."""
        is_bare = np.zeros(len(self.kinds), bool)
        for token in np.flatnonzero(self._of_kind(COMPOUND)).tolist():
            is_bare[token] = self._text(token)[0].isdigit()
        if not is_bare.any():
            return
        has_comma = np.array(["," in spelling for spelling in self.grid.spellings])
        for token in np.flatnonzero(self.present & has_comma & (self.kinds >= STAR)).tolist():
            if compound(self._text(token)):
                self.kinds[token] = COMPOUND
        if (self.present & (self.kinds >= 0)).any():
            _, place, cell = self._first(is_bare)
            raise InputError(
                f"{place}: among plain integers, {quote(cell)} is ambiguous. "
                "Put brackets round a symbol of several parts."
            )

    def _refuse_thousands(self) -> None:
        """Beside plain integers, 1.000 could be one or a thousand."""
        is_number = self.present & (self.kinds >= 0)
        dotted = np.array(["000" in s and bool(_THOUSAND.search(s)) for s in self.grid.spellings])
        if (is_number & dotted).any() and (is_number & ~dotted).any():
            raise _ambiguous(*self._first(is_number & dotted)[1:])

    def _check_stars(self, numbers: Array) -> None:
        if self._of_kind(STAR).any():
            return
        message = f"{self.grid.unit} {self.grid.lines[0]} and below: there is no star."
        if self.meanings.star is None and 0 in numbers[:1]:
            raise InputError(f"{message} Give --star 0 if 0 stands for it.")
        if self.meanings.star is not None or self._of_kind(COMPOUND).any():
            raise InputError(message)
        self.notes.append("There is no star. If a number stands for it, name it with --star.")

    def _check_marks(self, codes: Array, expand: Callable[[str], str]) -> None:
        """Refuse spellings of one symbol that differ by an accent. Note underlines and zeros."""
        spellings = self.grid.spellings
        if not _MAY_BE_MARKED.search(" ".join(spellings)):
            return
        marked = [token for token, cell in enumerate(spellings) if _MAY_BE_MARKED.search(cell)]
        seen: dict[int, tuple[str, _Marks]] = {}
        remarks: dict[str, str] = {}
        for token in np.flatnonzero(self.present & np.isin(codes, codes[marked])).tolist():
            cell = spellings[token].strip()
            marks = _marks(expand(cell), self._text(token))
            other, others = seen.setdefault(int(codes[token]), (cell, marks))
            if marks == others:
                continue
            pair = f"{quote(cell)} and {quote(other)}"
            if marks.accents != others.accents:
                advice = "Give each symbol its own number, or highlight with a box or a colour."
                raise self._one_or_two(token, pair, advice)
            if marks.underlined != others.underlined:
                remarks.setdefault("Underlining was taken for highlighting", pair)
            if marks.zeros != others.zeros:
                remarks.setdefault("Leading zeros were ignored", pair)
        self.notes += [f"{cause}: {pair} were read as the same." for cause, pair in remarks.items()]

    def _note_renumbering(self, numbers: Array) -> None:
        if len(numbers) and (numbers[0], numbers[-1]) != (1, len(numbers)):
            gaps = " with gaps" if numbers[-1] - numbers[0] >= len(numbers) else ""
            self.notes.append(
                f"The symbols run from {numbers[0]} to {numbers[-1]}{gaps}, "
                f"and were renumbered 1..{len(numbers)}."
            )

    def _add_compounds(self, codes: Array, written: list[int | str], braces_are_sets: bool) -> None:
        """Number the tuples and sets after the integers, in the order of their first use."""
        known: dict[Compound | str, int] = {}
        by_parts: dict[object, tuple[str, str]] = {(str(n),): ("", str(n)) for n in written}
        by_members: dict[object, tuple[Compound, str]] = {}
        remark = ""
        for token in np.flatnonzero(self._of_kind(COMPOUND)).tolist():
            text = self._text(token)
            as_written = compound(text)
            assert as_written is not None
            bracket, parts = as_written
            other_bracket, other = by_parts.setdefault(parts, (bracket, text))
            if other_bracket != bracket:
                pair = f"{quote(text)} and {quote(other)}"
                raise self._one_or_two(token, pair, "Write each symbol in one way.")
            symbol = _sorted_sets(as_written) if braces_are_sets else as_written
            if symbol not in known:
                written.append(text)
                known[symbol] = len(written)
            codes[token] = known[symbol]
            members = bracket, tuple(sorted(parts, key=repr))
            twin, other = by_members.setdefault(members, (as_written, text))
            if twin != as_written and bracket in ("", "{") and not remark:
                count = "one set" if bracket and braces_are_sets else "two symbols"
                remark = f" {quote(other)} and {quote(text)} were read as {count}."
        example = quote(str(written[-1]))
        self.notes.append(f"Each tuple or set, such as {example}, was read as one symbol.{remark}")


class _Marks(NamedTuple):
    """What an author may use to tell two symbols of the same digits apart."""

    accents: list[tuple[str, int]]
    """Each accent, with the position in the tuple of the part that bears it."""
    underlined: bool
    zeros: int


def _marks(cell: str, text: str) -> _Marks:
    accents = [(each[0], cell.count(",", 0, each.start())) for each in _ACCENT.finditer(cell)]
    zeros = len(text) - len(str(int(text))) if text.isascii() and text.isdigit() else 0
    return _Marks(accents, bool(_UNDERLINE.search(cell)), zeros)


def _sorted_sets(symbol: Compound | str) -> Compound | str:
    if isinstance(symbol, str):
        return symbol
    bracket, parts = symbol[0], [_sorted_sets(part) for part in symbol[1]]
    return bracket, tuple(sorted(parts, key=repr) if bracket == "{" else parts)


def _ambiguous(place: str, cell: str) -> InputError:
    return InputError(f"{place}: {quote(cell)} is ambiguous. Write symbols as plain integers.")
