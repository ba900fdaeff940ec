"""LaTeX's macros in a cell: the author's own, and those that only change its look."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...base.errors import InputError, quote
from .cells import STARS, Meanings, blanked


def _group(depth: int) -> str:
    inner = f"|{_group(depth - 1)}" if depth else ""
    return rf"\{{(?:[^{{}}\\]|\\[\s\S]{inner})*+\}}"


GROUP = _group(6)
r"""A pattern for an argument in braces, such as {a{b}\}}, with up to six more levels inside."""
OPTION = r"\[[^\]\[]{0,200}\]"  # an optional argument, such as [2pt]
_END = "(?![A-Za-z])"  # the end of a macro's name, so that \bf does not match in \bfseries
_MACRO = re.compile(r"\\[A-Za-z]+")  # \alpha

_DEFINITION = re.compile(  # \newcommand{\p}[1]{#1}, \def\p#1{#1}, \let\s\star or \newenvironment
    rf"\\(?:(?:re)?new(?:command|robustcmd)|providecommand|DeclareRobustCommand)\*?\s*+\{{?\s*+(\\[A-Za-z]+)\s*+\}}?"
    rf"\s*+(?:\[(\d)\])?\s*+({OPTION})?\s*+({GROUP})"
    rf"|\\[gex]?def\s*+(\\[A-Za-z]+)\s*+((?:#\d)*)\s*+({GROUP})"
    r"|\\let\s*+(\\[A-Za-z]+)\s*+=?\s*+(\\[A-Za-z]+)"
    rf"|\\(?:re)?newenvironment\s*+{GROUP}(?:\s*+{OPTION})*\s*+{GROUP}\s*+{GROUP}"
)
_DOCUMENT_COMMAND = re.compile(  # \NewDocumentCommand{\p}{O{1} m}{(#1,#2)}
    r"\\(?:New|Renew|Provide|Declare)(?:Expandable)?DocumentCommand"
    rf"\s*+\{{?\s*+(\\[A-Za-z]+)\s*+\}}?\s*+({GROUP})\s*+({GROUP})"
)
_SIGNATURE = re.compile(rf"\s*+(?:O({GROUP}))?([\s+m]*)")  # O{1} m m
_OPTIONAL = re.compile(rf"\s*+({OPTION})")  # [2]
_ARGUMENT = re.compile(rf"\s*+({GROUP}|\\[A-Za-z]+|[^\s{{}}])")  # {12}, \ast or 1
_MOST_EXPANSIONS, _LONGEST_CELL = 50, 2000

# Markup that only changes a cell's look, with the arguments that it does not print: \mathbf, \,
# or the \textcolor{red} of \textcolor{red}{1}.
_LOOKS = re.compile(
    rf"\\(?:fcolorbox|rule|resizebox|multirow|setlength)\*?(?:{OPTION})?\s*+{GROUP}\s*+{GROUP}"
    rf"|\\multicolumn\s*+\{{\s*+1\s*+\}}\s*+{GROUP}"
    r"|\\(?:textcolor|color|cellcolor|colorbox|[hv]?phantom|[hv]space|label|tikzmark(?:node)?"
    rf"|(?:raise|scale|rotate|par)box)\*?(?:{OPTION})?\s*+{GROUP}"
    rf"|\\(?:makebox|framebox|makecell|shortstack){_END}(?:{OPTION})*"
    r"|\\(?:math(?:bf|rm|it|sf|tt|bin|ord|op|strut)|text(?:bf|it|rm|tt|sf|normal|style)?|bm|bf|rm"
    r"|it|sf|tt|em|emph|bfseries|itshape|boldmath|boldsymbol|pmb|underline|boxed|[fmh]box|strut"
    r"|ensuremath|(?:display|script)style|tiny|(?:script|footnote|normal)size|small|[lL]arge"
    rf"|centering|hfill?|q?quad|left|right|[bB]igg?[lr]?){_END}"
    r"|\\[ ,;:!()\[\]]|(?<!\\)[$~]"
)
_STYLE = (
    r"\[(?:[^\]\[=]*=[^\]\[]*|[\d.]+(?:pt|em|ex|mm)|(?:light|dark)?(?:red|green|blue|cyan|magenta"
    r"|yellow|black|white|gr[ae]y|orange|purple|violet|brown|pink|teal|olive|lime)(?:![!\w]+)?)\]"
)
"""The only optional arguments that cannot be part of a symbol: [fill=red], [2pt] or [red!50]."""
_WRAPPER = re.compile(rf"(\\[A-Za-z]+)?(?:(?<=\w)\*?(?:{_STYLE})?)?\s*+({GROUP})")  # \hl[red]{1}
_DRAWING = re.compile(  # \tikz or \mbox
    r"\\[A-Za-z]*(?:tikz|pgf|node|draw|begin|put|ooalign|lap|box|circle|kern|font)"
)
_SWITCH = re.compile(r"(\\[A-Za-z]+)\s*+([0-9]+|\*|\\ast|\\star)")  # \red 1
# A macro round one part of a tuple, such as the \hl{1} of (\hl{1}, 2).
_WRAPPED_PART = re.compile(r"(?<=[(\[{,])\s*+(\\[A-Za-z]+)\{([0-9]+)\}\s*+(?=[,)\]]|\\\})")
_NO_WRAPPERS = re.compile(  # macros that change the meaning of their argument, such as \sqrt
    r"\\(?:sqrt|pm|mp|neg|not|times|cdot|[cvdl]?dots|(?:eq)?ref|cite|footnote|ast|star|bigstar)"
)
_BRACKETS = {r"\lbrace": r"\{", r"\rbrace": r"\}", r"\langle": "⟨", r"\rangle": "⟩"}
# A cell across columns, such as \multicolumn{4}{c}{Users}.
_SPAN = re.compile(rf"\\multicolumn\s*+{GROUP}\s*+{GROUP}\s*+({GROUP})")
_PLAIN = Meanings(None)


class _Definition(NamedTuple):
    arguments: int
    body: str | None
    """None if the macro takes a kind of argument that this reader does not understand."""
    default: str | None = None
    """The value of the first argument, in its brackets, if that is optional."""


class Macros:
    """Reduces a cell to what it prints. A note names each macro whose effect had to be guessed."""

    def __init__(self, notes: list[str]) -> None:
        self._notes = notes
        self._noted: set[str] = set()
        self._defined: dict[str, _Definition] = {}
        self.undress = lru_cache(1 << 12)(self._undress)

    def take_definitions(self, text: str) -> str:
        """Remember the author's macros, and return the text without their definitions."""

        def take(found: re.Match[str]) -> str:
            if "&" in (found[4] or found[7] or "") and "#" not in found[0]:
                return found[0]  # the array itself may be a macro
            if found[1]:
                self._defined[found[1]] = _Definition(int(found[2] or 0), found[4], found[3])
            elif found[5]:
                self._defined[found[5]] = _Definition(found[6].count("#"), found[7])
            elif found[8]:
                self._defined[found[8]] = _Definition(0, "{" + found[9] + "}")
            return blanked(found)

        def take_document_command(found: re.Match[str]) -> str:
            if "&" in found[3] and "#" not in found[3]:
                return found[0]
            self._defined[found[1]] = _Definition(0, None)
            if signature := _SIGNATURE.fullmatch(found[2][1:-1]):
                count = signature[2].count("m") + bool(signature[1])
                self._defined[found[1]] = _Definition(count, found[3], signature[1])
            return blanked(found)

        if "DocumentCommand" in text:
            text = _DOCUMENT_COMMAND.sub(take_document_command, text)
        if not any(word in text for word in ("ommand", "cmd", "def", "\\let", "environment")):
            return text
        return _DEFINITION.sub(take, text)

    def in_formula(self, text: str, reach: int) -> str:
        """The text beside an array, with the author's macros of no argument written out.

        Of a long definition, only ``reach`` characters at each end are kept.
        """

        def written_out(use: re.Match[str]) -> str:
            definition = self._defined.get(use[0])
            if definition and definition.body and not definition.arguments:
                body = definition.body[1:-1]
                return body if len(body) <= 2 * reach else f"{body[:reach]} {body[-reach:]}"
            return use[0]

        return _MACRO.sub(written_out, text)

    def _undress(self, cell: str) -> str:
        r"""What a cell prints, such as 1 for $\mathbf{1}$."""
        cell = cell.strip().replace("{,}", ",")
        if cell in STARS or len(cell) > _LONGEST_CELL or not re.search(r"[\\{$~^]", cell):
            return cell
        text, guessed = _printed(self.expanded(cell))
        if self._defined and _DRAWING.search(text) and not _PLAIN.is_entry(text):
            # A definition that draws, say with TikZ, cannot be read, so its effect is guessed.
            text, guessed = _printed(cell)
        if _PLAIN.is_entry(text):
            for macro in guessed:
                if macro not in self._noted:
                    self._noted.add(macro)
                    self._notes.append(
                        f"{macro} was taken for typesetting: {quote(cell)} was read as {text}."
                    )
        return text

    def expanded(self, cell: str) -> str:
        """A cell with the definitions of the author's macros in their place."""
        text = cell
        for _ in range(_MOST_EXPANSIONS):
            use = next((each for each in _MACRO.finditer(text) if each[0] in self._defined), None)
            if use is None:
                return text
            count, body, default = self._defined[use[0]]
            if body is None:
                raise InputError(
                    f"The arguments of {use[0]} in {quote(cell.strip())} cannot be read. "
                    "Define it with \\newcommand."
                )
            if len(body) + len(default or "") > 2 * _LONGEST_CELL:
                break
            end = use.end()
            if default:
                if option := _OPTIONAL.match(text, end):
                    default, end = option[1], option.end()
                body = body.replace("#1", "{" + default[1:-1] + "}")
            for number in range(2 if default else 1, count + 1):
                argument = _ARGUMENT.match(text, end)
                if argument is None:
                    return cell
                body, end = body.replace(f"#{number}", argument[1]), argument.end()
                if len(body) > _LONGEST_CELL:
                    break
            text = text[: use.start()] + body + text[end:]
            if len(text) > _LONGEST_CELL:
                break
        raise InputError(f"The macros in {quote(cell)} expand without end.")


def _printed(cell: str) -> tuple[str, list[str]]:
    """What a cell prints, and the unknown macros that were taken off it."""
    guessed: list[str] = []

    def unwrapped(found: re.Match[str]) -> str:
        if _NO_WRAPPERS.fullmatch(found[1]):
            return found[0]
        guessed.append(found[1])
        return found[2]

    if span := _SPAN.fullmatch(cell):
        title = _printed(span[1])[0]
        if not _PLAIN.is_entry(title):  # an entry across columns stays, and is refused
            return title, []
    for name, bracket in _BRACKETS.items():
        cell = cell.replace(name, bracket)
    cell = _LOOKS.sub("", cell).replace("{}", "").strip()
    while (found := _WRAPPER.fullmatch(cell)) and not _NO_WRAPPERS.fullmatch(found[1] or ""):
        if found[1]:
            guessed.append(found[1])
        cell = found[2][1:-1].strip()
    if found := _SWITCH.fullmatch(cell):
        cell = unwrapped(found)
    cell = _WRAPPED_PART.sub(unwrapped, cell)
    # Remove the braces of {1}, but keep those of the set \{1\} and of \frac{1}{2}.
    cell = re.sub(rf"(\\[A-Za-z]+(?:{GROUP})+)|\\([{{}}#])|[{{}}]", r"\1\2", cell).strip()
    if cell.removeprefix("^") in STARS:
        return cell.removeprefix("^"), guessed
    return cell, guessed
