"""From the text of an expression to its syntax tree, and from the tree back to text and LaTeX.

The text is cut into known tokens, and only those reach Python's parser. It is never run.
"""

import ast
import re
from collections.abc import Callable
from fractions import Fraction

from ...base.errors import InputError, TooLarge, quote
from ...base.notation import Math, spelled
from .handwriting import SPELLING_HINT, Handwriting, NameTest
from .operations import function_name
from .tokens import KEYWORDS, Token, two_readings
from .typesetting import Typesetter

MAX_DEPTH = 100
_SIGNS = {" ** ": "^", " * ": "·", " / ": "/", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "-": "−"}
_RELATIONS = {" not in ": " ∉ ", " in ": " ∈ ", " is not [": " ≢ ", " is [": " ≡ "}
_RELATIONS |= {", ..., ": " (mod ", "]": ")"}
"""Python's parser is given ``v ≡ 1, 3 (mod 6)`` as ``v is [1, 3, ..., 6]``."""
# Brackets that Python would take for a call or a tuple: "2 (", ") (" or "( )".
_MISSING_OPERATOR = re.compile(r"(?<![_\d])\d+ \(|\) \(|\( \)")
# The "2 * " of "2 * t", unless the 2 is an exponent or a divisor.
_COEFFICIENT = re.compile(r"(?<!\*\* )(?<!\*\* -)(?<![/%] )\b(\d+) \* (?=[_(])")


def too_deep() -> TooLarge:
    return TooLarge(f"An expression may be nested at most {MAX_DEPTH} deep.")


def _unparsed(node: ast.expr) -> str:
    text = ast.unparse(node)
    for old, new in _RELATIONS.items():
        text = text.replace(old, new)
    return text


class Syntax:
    """A parsed text. In its `tree`, each name is a placeholder that `word` turns back.

    ``is_value`` says whether a name has a value, which decides if ``K(t + 1)`` is a product.
    ``is_own`` says whether it has one in just this spelling.
    """

    def __init__(
        self, text: str, tokens: list[Token], is_value: NameTest, is_own: NameTest
    ) -> None:
        self.text = text
        self._words: list[str] = []
        try:
            plain = Handwriting(tokens, is_value, is_own)
        except RecursionError:
            raise too_deep() from None
        except InputError as error:
            raise self.error(str(error).removesuffix(".")) from None
        source, depth = [], 0
        for token in plain.tokens:
            source.append(self._for_python(token))
            depth += {"(": 1, ")": -1}.get(token.text, 0)
            if depth > MAX_DEPTH:
                raise too_deep()
        if depth or not source:
            raise self.error("its brackets do not match" if depth else "it is empty")
        try:
            if _MISSING_OPERATOR.search(" ".join(source)):
                raise SyntaxError
            self.tree = ast.parse(" ".join(source), mode="eval").body
        except (RecursionError, MemoryError):
            raise too_deep() from None
        except SyntaxError:
            raise self._misspelled("an operator or a value is missing") from None
        self.factors = list(map(spelled, plain.factors))
        self.warnings = plain.warnings + two_readings(plain.tokens, source, self.tree)

    def error(self, cause: str) -> InputError:
        return InputError(f"Cannot read {quote(self.text)}: {cause}.")

    def _misspelled(self, cause: str) -> InputError:
        return InputError(f"{self.error(cause)} {SPELLING_HINT}")

    def _for_python(self, token: Token) -> str:
        """What the parser is given for a token: a number is exact, and a name is numbered."""
        if token.kind == "other":
            raise self._misspelled(f"{quote(token.text)} has no meaning here")
        if token.kind == "number":
            mantissa, _, power = token.text.lower().partition("e")
            value = Fraction(mantissa)
            if power:
                return f"({value}*10**{int(power)})"
            return f"({value})" if value.denominator > 1 else str(value)
        if token.kind in ("name", "long") and token.text not in KEYWORDS:
            self._words.append(spelled(token.text) if token.kind == "name" else token.text)
            return f"_{len(self._words) - 1}"
        return {"": "*", "^": "**", "=": "=="}.get(token.text, token.text)

    def word(self, node: ast.Name) -> str:
        return self._words[int(node.id[1:])]

    def plain(self, node: ast.expr) -> str:
        """A piece of the tree, as text that reads the same again."""
        return re.sub(r"_(\d+)", lambda found: self._words[int(found[1])], _unparsed(node))

    def pretty(self, node: ast.expr, symbols: Callable[[str], Math]) -> str:
        """A piece of the tree as the paper would write it: ``Λ ≥ 2r + t``."""
        try:
            text = _COEFFICIENT.sub(r"\1", _unparsed(node))
        except RecursionError:
            raise too_deep() from None
        for old, new in _SIGNS.items():
            text = text.replace(old, new)

        def restored(match: re.Match[str]) -> str:
            word, called = self._words[int(match[1])], match[2]
            if called:
                return "C(" if word == "binomial" else f"{word}("
            return symbols(word).text

        text = re.sub(r"^(\w+) % (?=\w+(?: [=≠∈∉<>≤≥]|$))", r"\1 mod ", text)
        text = re.sub(r"_(\d+)(\(?)", restored, text)
        # (M/N) needs no brackets where it is a whole term or a whole argument.
        return re.sub(r"(^|[(,] ?| [+−] )\((K?M/N)\)(?=$|[),]| [+−] )", r"\1\2", text)

    def latex(self, symbols: Callable[[str], Math]) -> str:
        typesetter = Typesetter(
            lambda node: symbols(self.word(node)).latex, lambda node: function_name(self.word(node))
        )
        return typesetter.write(self.tree)
