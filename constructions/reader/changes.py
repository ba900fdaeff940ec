"""Refuses an array that a formula or code next to it changes, since neither is ever evaluated."""

import re

from ...base.errors import InputError, quote
from .macros import GROUP

REACH = 400
"""How many characters are searched on each side of an array."""

_SPACE = r"\s|~|\\[ ,;:!]"  # a space, ~ or \,
_SIZED = r"\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])"  # \left or \Bigl
_OPERATOR = r"\\(?:cdot|o?times|o?plus|odot|ominus|circ|pm|[bp]?mod)(?![A-Za-z])"  # \otimes
_TRANSPOSE = r"\\(?:T|top|intercal|t[pr]|[tT]ra?ns?p?\w*)(?![A-Za-z])"  # \top
# What may stand between an array and an operator after it, such as \right)_{3 \times 2}.
_CLOSERS = (
    rf"(?:{_SPACE}|{_SIZED}\.?|\\?[}}|]|[)\]]|\\r(?:brace|brack|[vV]ert)|\$(?=\s*\^)|\\\\\s*&|&"
    rf"|\\end\{{(?:array|\w*matrix)\}}|_\s*(?:{GROUP}|\\?\w+))*+"
)
_FORMULA_AFTER = re.compile(  # ^T, ', + or \otimes
    rf"{_CLOSERS}(\^\s*(?:{GROUP}|\\[A-Za-z]+|\S)|['′ᵀ]|[-+*/](?![-*])|{_OPERATOR}|{_TRANSPOSE})"
)
# What may stand between an operator and the array after it, such as \left(.
_OPENERS = rf"(?:{_SPACE}|{_SIZED}\.?|\\?[{{|]|[(&]|(?<!\\)\[|\\l(?:brace|brack|[vV]ert))*+\Z"
_FORMULA_BEFORE = re.compile(  # 3 +, \transpose{, the 2 of P = 2\left(, or P^T =
    rf"(\+|{_OPERATOR}|{_TRANSPOSE}|\{{[tT]ranspose\}}|\{{\}}\^\{{?[tT]\}}?"
    rf"|(?:(?<=[=$])|(?<=\\\[))\s*+(?:\w?\s*+[-*]|-?\s*+(?:[\d.]+|[a-z]|\\[dt]?frac[\d{{}}]+))"
    r"|\^[\s{]*(?:\\(?:math|text)?(?:sf|rm|text)[\s{]*)?(?:T|\\top|\\intercal)[\s}&]*"
    rf"(?::?=|\\triangleq)){_OPENERS}"
)
_IN_DISPLAY = re.compile(  # a \[ or \begin{equation} that is still open
    r"(?s)(?:(?<!\\)\\\[|\\begin\{(?:equation|align|gather|eqnarray))(?!.*(?:\\\]|\\end\{))"
)

_HARMLESS = (
    r"(?:(?:as)?array|(?:Immutable)?[mM]atrix|mat|tensor|DataFrame|list|tuple|astype|to_?list|copy"
    r"|u?[iI]nt\d*|Any|double|sym|sparse|\w+Form|Grid|[pP]?[pP]rint\w*|disp\w*|show|size|len(?:gth)?"
    r"|shape|Length|Dimensions|save\w*|write\w*|to_\w+|decode|is_\w+|\w*(?:check|verify|valid)\w*)"
)
"""Functions that only hold, show, measure or test an array, such as print, size or is_pda."""
_CODE_BEFORE = re.compile(  # np.transpose(, 2 * or RotateLeft @
    r"(?i:(transpose|reverse|flip\w*|rot90|zip|tile|repmat|kron)\s*[(\[@,/]|(?<!<)([-+*])\s*$)"
    rf"|\b(?!{_HARMLESS}\b)([^\W\d]\w*!?)(?:[(\[]| ?@)\s*(?:[\w.]+[(\[]\s*)*\Z"
)
_CODE_AFTER = re.compile(  # .T, ', // Transpose or - 1, perhaps after a harmless .astype(int)
    rf"(?:[ \t]|\s*[)\]]|,\s*\w+=(?:[\w.<'\"]+|\[[^\[\]]*\])|(?:\.|//\s*|\|>\s*){_HARMLESS}\b"
    r"(?:\([^()]*\))?)*+"
    r"(\.?'|(?:\.|//\s*|\|>\s*)\w+|\\\[\w+\]|\.?[-+*/ᵀ^@%&|<>\[]|==|for\b(?= \w+ in ))"
)
_ASSIGNED = re.compile(  # P = np.array(
    r"(?<![^\W\d])([^\W\d]\w*+)(?:\[\d*\])*(?:: [^=\n]*)?\s*(?::?=|<-)\s*(?:[\w.]+[(\[]\s*)*\(?\Z"
)
_REARRANGING = re.compile(  # .T, reverse or shuffle
    r"\.T\b|(?i:\b(?:\w*transpose|permute\w*|swapaxes|reverse|flip\w*|rot90|roll|zip|shuffle|sort"
    r"|reshape|resize|append|extend|insert|pop|remove|del|clear|fill\w*)\b)"
)
_SENTENCE = re.compile(  # three words in a row that are not code, as in "Here P is a PDA"
    r"(?!\s*+(?:(?:for|while|if|del)\b|[\w, ]+=.*[(\[.])).*?[\w`],? [\w`]+,? [\w`]"
)


def check_formula(before: str, after: str, first_line: int, last_line: int) -> None:
    """Refuse a transpose, a power, a factor or a sum that is applied to an array in LaTeX."""
    if not _IN_DISPLAY.search(before) and before.count("$$") % 2 == 0:
        before = before.rpartition("\n")[2]  # the lines above may be a title
    if "\\overbrace" in before:  # the ^{K} of \overbrace{…}^{K} is a label, not a power
        after = re.sub(rf"\}}\s*\^\s*(?:{GROUP}|\w)", "}", after, count=1)
    for line, found in (
        (first_line, _FORMULA_BEFORE.search(before)),
        (last_line, _FORMULA_AFTER.match(after.partition("\n\n")[0])),
    ):
        if found:
            raise InputError(
                f"line {line}: {quote(found[1].strip())} changes the array, and formulas are "
                "never worked out. Give the array that is meant, on its own."
            )


def check_expression(before: str, after: str, first_line: int, last_line: int) -> None:
    """Refuse any operator or unknown function that is applied to an array in brackets."""
    if found := _CODE_BEFORE.search(before[-REACH:].rstrip("\n ").rpartition("\n")[2]):
        is_on_its_line = "\n" not in before[len(before.rstrip()) :]
        if is_on_its_line or before.rstrip()[-1] in "([@":
            raise _never_run(first_line, f"{quote(''.join(found.groups('')))} changes")
    if found := _CODE_AFTER.match(after):
        raise _never_run(last_line, f"{quote(found[1])} changes")


def name_given(before: str) -> str:
    """The variable to which the array after this text is assigned, or else MATLAB's ans."""
    found = _ASSIGNED.search(before[-REACH:])
    return found[1] if found else "ans"


def check_statements(name: str, lines: list[str], first_line: int) -> None:
    """Refuse later code that assigns to the array's variable, or rearranges it."""
    variable = rf"(?<![\w.]){re.escape(name)}\b"  # the P of P[0], but not of Q.P
    looking = re.compile(  # uses that change nothing: P = np.array(P), len(P), P.shape or return P
        rf"{variable}\s*=\s*[\w.]*?\b{_HARMLESS}\({variable}(?:, *dtype=[\w.]+)?\)[\s;]*$"
        rf"|\b{_HARMLESS}[(\[]{variable}(?:\[\d+\])?(?:,[^()]*)?[)\]](?![.'\[])"
        rf"|{variable}\s*(?:\.|//\s*){_HARMLESS}\b(?!\s*=|\([^()]*\)\.)"
        r"|\bprint\([^()]*\)"
        rf"|^\s*(?:return )?{variable}[\s;=]*$"
    )
    is_used = False  # once code uses the variable, any other name may be an alias of it
    for number, line in enumerate(lines, first_line):
        rest = looking.sub("", line[:REACH].partition("#")[0])
        # An assignment to the variable, such as P = … or P[0][1] += 3.
        is_assigned = re.search(rf"(?:^|[;:])\s*{variable}(?:[(\[].*[)\]])?\s*\S?=", rest)
        is_code = not _SENTENCE.match(rest)
        is_used = is_used or (is_code and bool(re.search(variable, rest)))
        is_transposed = re.search(rf"{variable}\.?'(?!\w)", rest)  # P' or P.'
        if is_assigned or (is_used and is_code and (is_transposed or _REARRANGING.search(rest))):
            raise _never_run(number, f"{quote(line.strip())} may change")


def _never_run(line: int, cause: str) -> InputError:
    return InputError(
        f"line {line}: {cause} the array, and code is never run. Give the array that it makes."
    )
