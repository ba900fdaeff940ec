"""The notation of papers, as plain tokens: ``K log K``, ``t!``, ``√K`` and ``\\frac{K}{2}``.

This only adds brackets and signs, so a text that needs none keeps its meaning. A text that could be
read in two ways is refused, and the message shows how to write each.
"""

import re
from collections.abc import Callable, Container, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ...base.errors import InputError, printable, quote
from ...base.notation import letter, spelled
from .operations import YIELDING, function_name, is_function
from .tokens import KEYWORDS, Token, tokens_of

SPELLING_HINT = "Write it like 2*K*log2(K), K^(1/3), sqrt(K), floor(K/2), C(K, t) or factorial(t)."
_OPEN, _CLOSE, _TIMES, _POWER, _COMMA = (Token("sign", text) for text in "()*^,")
_END = Token("sign", "")
_COMMANDS = {"cdot": "*", "times": "*", "lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉"}
_COMMANDS |= {"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!=", "mid": "|"}
_SPACING = ("left", "right", "big", "Big", ",", ";", "!")
_BRACKETS = {"(": ")", "{": "}", "⌊": "⌋", "⌈": "⌉"}
_ROUNDINGS = {"⌊": "floor", "⌈": "ceil"}
_LOGARITHMS = {"log_2": "log2", "log₂": "log2", "log_10": "log10"}
_LOGARITHMS |= {name: name for name in ("log", "ln", "log2", "log10")}
_ROOTS = ("√", "sqrt")
_PAIRS = ("frac", "dfrac", "tfrac", "binom")
_BIG = {"sum_": "sum", "Σ_": "sum", "∑": "sum", "prod_": "product", "Π_": "product", "∏": "product"}
_MEMBERSHIP = {"in": "in", "∈": "in", "notin": "not in", "∉": "not in"}
_CONGRUENCE = {"equiv": "is", "≡": "is", "≢": "is not"}
_EQUATIONS = {"=": "is", "==": "is", "!=": "is not"}
_ARITHMETIC = ("+", "-", "*", "/", "//", "%")
_MODS = ("mod", "bmod", "pmod")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NameTest = Callable[[str], bool]


class _Factor(NamedTuple):
    tokens: list[Token]
    open_at: int = 0
    """Where its last operand starts, if no bracket ends that: the K of ``log K``, √K or 2^K."""
    is_bare_log: bool = False
    is_power: bool = False


def _cleaned(tokens: Iterable[Token]) -> Iterator[Token]:
    """The tokens without LaTeX's backslashes, dollar signs and spacing."""
    escaped = False
    for token in tokens:
        if escaped and (command := token.text.rstrip("0123456789")) in _COMMANDS:
            yield Token("sign", _COMMANDS[command])
            yield from tokens_of(token.text.removeprefix(command))
        elif token.text not in ("\\", "$") and not (escaped and token.text in _SPACING):
            yield token
        escaped = token.text == "\\"


def _written(tokens: Iterable[Token]) -> str:
    return printable("".join(token.text for token in tokens))


def _as_signs(*texts: str) -> list[Token]:
    return [Token("sign", text) for text in texts]


def _outermost(tokens: Iterable[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens that no bracket encloses, with their places, up to a bracket that closes."""
    depth = 0
    for place, token in enumerate(tokens):
        if not depth:
            yield place, token
        depth += (token.text in _BRACKETS) - (token.text in _BRACKETS.values())
        if depth < 0:
            return


def _call(name: str, argument: list[Token]) -> list[Token]:
    return [Token("name", name), _OPEN, *argument, _CLOSE]


class Handwriting:
    """Rewrites tokens into plain ones, in ``tokens``, with ``warnings`` on what it assumed.

    A name may be both a value and a function. Before a bracket it is the function, unless it is a
    letter that a scheme has in just that spelling, and the bracket holds one value: ``H(H - 1)``.
    """

    def __init__(self, tokens: Iterable[Token], is_value: NameTest, is_own: NameTest) -> None:
        self._is_value, self._is_own = is_value, is_own
        self._waiting: list[Token] = []
        for token in _cleaned(tokens):
            self._add(token)
        texts = [token.text for token in self._waiting]
        self._lone = {b for a, b, c in zip(texts, texts[1:], texts[2:]) if a == c == ","}
        """The names that may be the index of a sum, as in ``sum(term, i, 1, n)``."""
        self._indices: list[str] = []
        """The indices of the signs Σ and Π whose term is being read."""
        self._waiting.reverse()
        self.warnings: list[str] = []
        self.factors: list[str] = []
        """The names before a bracket that were taken as factors, as K is in K(t + 1)."""
        self.tokens = self._until(_END.text)

    def _add(self, token: Token) -> None:
        """Queue a token. A name with a raised exponent, such as K², becomes the three of K^2."""
        pattern = f"([^{_RAISED}]*)([{_RAISED}]+)(.*)"
        raised = None if token.text.isascii() else re.fullmatch(pattern, token.text)
        if token.text == "limits_" and self._waiting and self._waiting[-1].text in ("sum", "prod"):
            self._waiting.append(Token("name", f"{self._waiting.pop().text}_"))
            return
        if token.kind != "name" or not raised or self._is_value(token.text):
            self._waiting.append(token)
            return
        if raised[1]:
            self._waiting.append(Token("name", raised[1]))
        elif self._waiting and self._waiting[-1].kind == "implied":
            self._waiting.pop()
        digits = "".join(str(_RAISED.index(digit)) for digit in raised[2])
        self._waiting += [_POWER, Token("number", digits)]
        for following in tokens_of(raised[3]):
            self._add(following)

    def _peek(self, ahead: int = 0) -> Token:
        return self._waiting[-1 - ahead] if ahead < len(self._waiting) else _END

    def _is_at_log(self, ahead: int = 0) -> bool:
        text = self._peek(ahead).text
        return (text in _LOGARITHMS or text.startswith("log_")) and not self._is_value(text)

    def _is_at_root(self) -> bool:
        return self._peek().text in _ROOTS and not self._is_value(self._peek().text)

    def _is_at(self, words: Container[str], ahead: int = 0) -> bool:
        """Whether one of these words comes next, and is no name of the user's own."""
        text = self._peek(ahead).text
        return text in words and text not in self._lone and not self._is_value(text)

    def _is_at_mod(self, ahead: int = 0) -> bool:
        """Whether the mod of ``v mod 6`` comes next, and not the function ``mod(v, 6)``."""
        is_call = self._peek(ahead + 1).text in ("(", "{") and self._has_comma_ahead(ahead + 1)
        return self._is_at(_MODS, ahead) and not is_call

    def _is_at_modulus(self, ahead: int = 0) -> bool:
        """Whether ``(mod 6)`` or ``\\pmod{6}`` comes next."""
        is_open = self._peek(ahead).text == "("
        return self._is_at_mod(ahead + 1) if is_open else self._is_at(["pmod"], ahead)

    def _is_at_factor(self) -> bool:
        kind, text = self._peek()
        if self._is_at(_MEMBERSHIP | _CONGRUENCE) or self._is_at_mod() or self._is_at_modulus():
            return False
        is_word = kind in ("number", "name", "long") and text not in KEYWORDS
        return is_word or text in _BRACKETS or text in ("√", *_BIG)

    def _until(self, closing: str) -> list[Token]:
        """Up to a closing bracket, which is dropped, or to the end."""
        found: list[Token] = []
        while self._waiting and not (closing and self._peek().text == closing):
            if self._is_at_factor():
                found += self._product()
            elif self._is_at(_MEMBERSHIP) or self._is_at(_CONGRUENCE) or self._is_at_congruence():
                is_denied = bool(found) and found[-1].text == "not"
                found[len(found) - is_denied :] = self._relation(is_denied)
            elif self._is_at_mod():
                found += self._remainder(found)
            else:
                found.append(self._waiting.pop())
        if closing:
            if not self._waiting:
                raise InputError("its brackets do not match.")
            self._waiting.pop()
        return found

    def _is_at_congruence(self) -> bool:
        """Whether the = of ``v = 1 (mod 6)`` comes next."""
        if self._peek().text in _EQUATIONS:
            for place, token in islice(_outermost(reversed(self._waiting)), 1, None):
                if self._is_at_modulus(place) or token.text in (*KEYWORDS, *_EQUATIONS):
                    return self._is_at_modulus(place)
        return False

    def _relation(self, is_denied: bool) -> list[Token]:
        """``in {2, 3}`` or ``≡ 1, 3 (mod 6)``, in the form that `parsing` describes."""
        word = self._waiting.pop().text
        relation = (_MEMBERSHIP | _CONGRUENCE | _EQUATIONS)[word]
        if is_denied and "not" in relation:
            raise InputError("it is denied twice.")
        relation = {"in": "not in", "is": "is not"}[relation] if is_denied else relation
        if word in _MEMBERSHIP:
            if self._peek().text != "{" or self._peek(1).text == "}":
                raise InputError("write a set as in q in {2, 3, 4}.")
            return [*_as_signs(relation, "{"), *self._inside(), *_as_signs("}")]
        residues: list[Token] = []
        while not (self._is_at_modulus() or self._is_at_mod()):
            if self._is_at_factor():
                residues += self._product()
            elif self._peek().text in ("+", "-", "*", ","):
                residues.append(self._waiting.pop())
            else:
                raise InputError("write a congruence as in v ≡ 1 (mod 6).")
        is_open = self._waiting.pop().text == "("
        if is_open:
            self._waiting.pop()
        modulus = [_OPEN, *self._until(")"), _CLOSE] if is_open else self._modulus()
        return [
            *_as_signs(relation, "["),
            *residues,
            *_as_signs(",", "...", ","),
            *modulus,
            *_as_signs("]"),
        ]

    def _modulus(self) -> list[Token]:
        tokens = self._factor().tokens
        if (
            self._is_at_factor()
            or self._peek().kind == "implied"
            or self._peek().text in _ARITHMETIC
        ):
            raise InputError("it is unclear where mod ends. Write v mod (n - 1) or (v mod n) - 1.")
        return tokens

    def _remainder(self, before: list[Token]) -> list[Token]:
        """The ``mod 6`` of ``v mod 6``."""
        outer = [token.text for _, token in _outermost(before)]
        start = max((n for n, x in enumerate(outer, 1) if x in (",", *KEYWORDS)), default=0)
        signs = [x for x in outer[start + 1 :] if x in ("+", "-", "%", *_EQUATIONS)]
        if signs and signs[-1] in ("+", "-"):
            raise InputError("it has two readings. Write (a + b) mod n or a + (b mod n).")
        if signs and signs[-1] in _EQUATIONS and "%" not in signs:
            raise InputError("it has two readings. Write a ≡ b (mod n) or a = (b mod n).")
        self._waiting.pop()
        return [*_as_signs("%"), *self._modulus()]

    def _big_operator(self) -> _Factor:
        r"""``\sum_{i=1}^{n}`` or ``\prod_{i=1}^{n}``. Its term is the factors that follow."""
        name = _BIG[self._waiting.pop().text]
        if self._peek().text == "_":
            self._waiting.pop()
        lower = self._inside() if self._peek().text == "{" else []
        if (
            len(lower) < 3
            or lower[1].text != "="
            or self._peek().text != "^"
            or not self._waiting[1:]
        ):
            raise InputError(r"write the limits as in \sum_{i=1}^{n}.")
        self._waiting.pop()
        index, _, *first = lower
        last = self._inside() if self._peek().text in ("{", "(") else [self._waiting.pop()]
        if self._peek().kind == "implied":
            self._waiting.pop()
        self._indices.append(index.text)
        term = self._product()
        while self._peek() == _TIMES:
            term += [self._waiting.pop(), *self._signs(), *self._product()]
        self._indices.pop()
        outer = list(_outermost(term))
        starts = [place + 1 for place, token in outer if token.text in ("*", "/", "")]
        is_unclear = self._is_at_mod() or any(token.text in ("//", "%") for _, token in outer)
        if name == "product" and starts:  # a last factor without the index may stand outside
            is_unclear |= index not in term[starts[-1] :]
            is_unclear |= any(token.text in _BIG.values() for place, token in outer if place)
        if is_unclear:
            raise InputError(
                f"it is unclear where the {name} ends. Put its term, or all of it, in brackets."
            )
        return _Factor(_call(name, [*term, _COMMA, index, _COMMA, *first, _COMMA, *last]))

    def _product(self) -> list[Token]:
        """Factors with ``*``, ``/`` or nothing between them."""
        found: list[Token] = []
        divisor_at = 0
        while True:
            factor = self._factor()
            start = len(found)
            found += factor.tokens
            sign = self._peek()
            if sign.text in ("/", "//", "%"):
                if factor.is_bare_log and not self._is_at_log(1):
                    raise self._two_readings(found, start + factor.open_at, self._waiting.pop())
                found += [self._waiting.pop(), *self._signs()]
                divisor_at = len(found)
            elif sign.kind == "implied" and (self._is_at_modulus(1) or self._is_at_mod(1)):
                self._waiting.pop()
            elif sign.kind == "implied":  # t/2L and 2^2t have a warning of their own
                if factor.open_at and factor.tokens[-1] == _CLOSE:
                    self._waiting.pop()
                    raise self._two_readings(found, start + factor.open_at)
                found.append(self._waiting.pop())
            elif self._is_at_factor() and self._may_follow(found[-1]):
                if divisor_at:
                    raise self._two_readings(found, divisor_at, is_divisor=True)
                ends_by_itself = self._is_at_log() or self._is_at_root()
                if factor.open_at and (factor.is_power or not ends_by_itself):
                    raise self._two_readings(found, start + factor.open_at)
                found.append(_TIMES)
            else:
                return found
            if not self._is_at_factor():
                return found

    def _may_follow(self, last: Token) -> bool:
        """``K 2^K`` is a product, but ``K 2`` and ``1 000`` are more likely slips."""
        if self._peek().kind != "number":
            return True
        return last.kind != "number" and self._peek(1).text in ("^", "**")

    def _two_readings(
        self, found: list[Token], at: int, sign: Token = _TIMES, *, is_divisor: bool = False
    ) -> InputError:
        """The error where the next factor may or may not belong to the operand starting ``at``."""
        following = _written([sign, *self._signs(), *self._factor().tokens])
        before, operand = _written(found[:at]), _written(found[at:])
        if found[at - 1] == _OPEN:
            wider = f"{before}{operand[:-1]}{following})"
        else:
            wider = f"{before}({operand}{following})"
        narrower = f"({before}{operand})" if is_divisor else f"{before}{operand}"
        return InputError(f"it has two readings. Write {narrower}{following} or {wider}.")

    def _signs(self) -> list[Token]:
        signs = []
        while self._peek().text in ("-", "+"):
            signs.append(self._waiting.pop())
        return signs

    def _factor(self) -> _Factor:
        """One factor, with its factorial sign and its exponent if it has them."""
        is_log = self._is_at_log()
        factor = self._atom()
        if self._peek().text == "!":
            if is_log or factor.open_at or self._peek(1).text == "!":
                raise InputError(f"it is unclear what ! applies to. {SPELLING_HINT}")
            self._waiting.pop()
            factor = _Factor(_call("factorial", factor.tokens))
        if self._peek().text not in ("^", "**"):
            return factor
        tokens = [*factor.tokens, self._waiting.pop(), *self._signs()]
        exponent = self._factor()
        is_open = exponent.open_at or exponent.tokens[-1].kind in ("name", "long")
        open_at = len(tokens) if is_open else 0
        return _Factor(tokens + exponent.tokens, open_at, exponent.is_bare_log, is_power=True)

    def _atom(self) -> _Factor:
        if not self._is_at_factor():
            raise InputError(f"a value is missing. {SPELLING_HINT}")
        if self._is_at_log():
            return self._logarithm()
        if self._is_at(_BIG):
            return self._big_operator()
        if self._is_at_root():
            self._waiting.pop()
            if [self._peek(n).text for n in (0, 2, 3)] == ["[", "]", "{"]:  # \sqrt[3]{K}
                _, degree, _ = (self._waiting.pop() for _ in range(3))
                exponent = [_OPEN, Token("number", "1"), Token("sign", "/"), degree, _CLOSE]
                return _Factor([_OPEN, _OPEN, *self._inside(), _CLOSE, _POWER, *exponent, _CLOSE])
            if self._peek().text in ("(", "{"):
                return _Factor(_call("sqrt", self._inside()))
            return _Factor(_call("sqrt", self._atom().tokens), 2)
        if self._peek().text in _BRACKETS:
            rounding = _ROUNDINGS.get(self._peek().text)
            inside = self._inside()
            return _Factor(_call(rounding, inside) if rounding else [_OPEN, *inside, _CLOSE])
        token = self._waiting.pop()
        if token.text in _PAIRS and self._peek().text == "{":
            return _Factor(self._pair(token.text))
        if token.kind == "name" and self._peek().text in ("(", "{"):
            is_letter = len(letter(token.text)) == 1 and self._is_own(spelled(token.text))
            is_letter |= function_name(token.text) in YIELDING
            is_call = is_function(token.text) and (not is_letter or self._has_comma_ahead())
            is_call = is_call or not (self._is_value(token.text) or token.text in self._indices)
            if not is_call:
                self.factors.append(token.text)
            return _Factor(_call(token.text, self._inside()) if is_call else [token])
        return _Factor([token])

    def _has_comma_ahead(self, ahead: int = 0) -> bool:
        """Whether the bracket that opens next holds more than one value."""
        inside = islice(reversed(self._waiting), ahead + 1, None)
        return any(token == _COMMA for _, token in _outermost(inside))

    def _inside(self) -> list[Token]:
        return self._until(_BRACKETS[self._waiting.pop().text])

    def _pair(self, command: str) -> list[Token]:
        top = self._inside()
        if self._peek().text != "{":
            raise InputError(f"write \\{command}{{a}}{{b}}.")
        bottom = self._inside()
        if command == "binom" and self._peek().text.startswith("_"):
            base = list(tokens_of(self._waiting.pop().text[1:])) or self._atom().tokens
            return _call("qbinomial", [*top, _COMMA, *bottom, _COMMA, *base])
        if command == "binom":
            return _call("binomial", [*top, _COMMA, *bottom])
        return [_OPEN, _OPEN, *top, _CLOSE, Token("sign", "/"), _OPEN, *bottom, _CLOSE, _CLOSE]

    def _logarithm(self) -> _Factor:
        """``log(K)``, ``log K``, ``log_{2} K`` or ``log^2 K``."""
        word = self._waiting.pop().text
        if word == "log_" and self._peek().text == "{":
            word += _written(self._inside())
        if word not in _LOGARITHMS:
            raise InputError(f"{quote(word)} is not known. Write log2(K), or log(K)/log(3).")
        if word == "log":
            self.warnings.append("log is the natural logarithm. For base 2, write log2.")
        power = []
        if self._peek().text in ("^", "**"):
            power = [self._waiting.pop(), *self._atom().tokens]
            if self._peek().kind == "implied":
                self._waiting.pop()
        if [self._peek().text, self._peek(1).text] == ["{", "("] or self._peek().text == "(":
            call = _call(_LOGARITHMS[word], self._inside())
            return _Factor([_OPEN, *call, *power, _CLOSE] if power else call)
        call = _call(_LOGARITHMS[word], self._factor().tokens)
        if not power:
            return _Factor(call, 2, is_bare_log=True)
        divided = self._peek().text == "/"
        goes_on = divided or self._is_at_factor() or self._peek().kind == "implied"
        if goes_on and not self._is_at_log(1 if divided else 0):
            raise InputError(f"it is unclear where {word} ends. Write it like {word}(K)^2.")
        return _Factor([_OPEN, *call, *power, _CLOSE])
