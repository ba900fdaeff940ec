"""A parsed expression in LaTeX, in the order that it was typed. It needs no sympy."""

import ast
from collections.abc import Callable
from typing import NamedTuple

from ...base.notation import GAUSSIAN, PRIMES

_CONDITION, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
"""How tightly a piece binds. One that binds too loosely for its place gets brackets."""
_RELATIONS: dict[type, str] = {ast.Eq: "=", ast.Lt: "<", ast.Gt: ">"}
_RELATIONS |= {ast.NotEq: r"\neq", ast.LtE: r"\leq", ast.GtE: r"\geq"}
_RELATIONS |= {ast.In: r"\in", ast.NotIn: r"\notin", ast.Is: r"\equiv", ast.IsNot: r"\not\equiv"}
_OPERATORS = {name: f"\\{name}" for name in ("gcd", "min", "max", "exp", "Gamma")}
_OPERATORS["entropy"] = "H"
_LOGARITHMS = {"log": r"\ln", "log2": r"\log_2", "log10": r"\log_{10}"}
_FOLDS = {"sum": r"\sum", "product": r"\prod", "lcm_over": r"\operatorname{lcm}"}


def without_gap(values: list[ast.expr]) -> list[ast.expr]:
    """The values of a congruence, without the ``...`` that stands before its modulus."""
    return [x for x in values if getattr(x, "value", None) is not ...]


class Typesetter(NamedTuple):
    """``symbol`` gives a name's LaTeX, and ``function`` the usual name of a function."""

    symbol: Callable[[ast.Name], str]
    function: Callable[[ast.Name], str]

    def write(self, node: ast.expr, place: int = _CONDITION) -> str:
        text, binding = self._piece(node)
        return text if binding >= place else _bracketed(text)

    def _piece(self, node: ast.expr) -> tuple[str, int]:
        write = self.write
        match node:
            case ast.Name():
                text = self.symbol(node)
                return text, _PRODUCT if text.startswith(r"\frac") else _ATOM
            case ast.BinOp(left, op, right):
                return self._operation(left, op, right)
            case ast.UnaryOp(ast.Not(), ast.BinOp(left, ast.BitOr(), right)):
                return rf"{write(left, _PRODUCT)} \nmid {write(right, _PRODUCT)}", _SUM
            case ast.UnaryOp(ast.Not(), operand):
                return rf"\neg {write(operand, _ATOM)}", _SUM
            case ast.UnaryOp(sign, operand):
                return ("-" if isinstance(sign, ast.USub) else "+") + write(operand, _PRODUCT), _SUM
            case ast.Compare(left, ops, others):
                links = (f" {_RELATIONS[type(op)]} {write(x)}" for op, x in zip(ops, others))
                return write(left) + "".join(links), _SUM
            case ast.Set(values):
                return rf"\{{{', '.join(map(self._inline, values))}\}}", _ATOM
            case ast.List(values):
                *residues, modulus = map(self._inline, without_gap(values))
                return rf"{', '.join(residues)} \pmod{{{modulus}}}", _ATOM
            case ast.BoolOp(joint, values):
                word = "and" if isinstance(joint, ast.And) else "or"
                return rf"\ \mathrm{{{word}}}\ ".join(write(x, _SUM) for x in values), _CONDITION
            case ast.IfExp(test, value, otherwise):
                return self._call("cases", [test, value, otherwise])
            case ast.Call(ast.Name() as function, arguments):
                return self._call(self.function(function), arguments)
        return ast.unparse(node), _ATOM

    def _operation(self, left: ast.expr, op: ast.operator, right: ast.expr) -> tuple[str, int]:
        write = self.write
        match op:
            case ast.Add() | ast.Sub():
                sign = "+" if isinstance(op, ast.Add) else "-"
                return f"{write(left, _SUM)} {sign} {write(right, _PRODUCT)}", _SUM
            case ast.Mult():
                first, second = write(left, _PRODUCT), write(right, _PRODUCT)
                # 2·3 is not 23, 2·½ is not 2½, and ln K·t is not ln Kt.
                unclear = second[0].isdigit() or second.startswith(r"\frac") or self._is_open(left)
                return first + (r" \cdot " if unclear else r"\,") + second, _PRODUCT
            case ast.Div():
                return rf"\frac{{{write(left)}}}{{{write(right)}}}", _PRODUCT
            case ast.FloorDiv():
                return self._call("floor", [ast.BinOp(left, ast.Div(), right)])
            case ast.Mod():
                return self._call("mod", [left, right])
            case ast.Pow():
                return f"{{{write(left, _ATOM)}}}^{{{self._inline(right)}}}", _POWER
        return rf"{write(left, _PRODUCT)} \mid {write(right, _PRODUCT)}", _SUM

    def _is_open(self, node: ast.expr) -> bool:
        """Whether a product ends in a logarithm, whose argument has no brackets."""
        while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            node = node.right
        match node:
            case ast.Call(ast.Name() as function):
                return self.function(function) in _LOGARITHMS
        return False

    def _inline(self, node: ast.expr) -> str:
        """With a slash in place of a stacked fraction, which would be too small here."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div):
            return f"{self.write(node.left, _PRODUCT)}/{self.write(node.right, _POWER)}"
        return self.write(node)

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        write, first = self.write, arguments[0]
        if name == "binomial":
            return rf"\binom{{{self._inline(first)}}}{{{self._inline(arguments[1])}}}", _ATOM
        if name == "qbinomial":
            return GAUSSIAN % tuple(map(self._inline, arguments)), _ATOM
        if name in PRIMES:
            return rf"{write(first)}\text{{ is {PRIMES[name]}}}", _SUM
        if name == "factorial":
            return f"{write(first, _ATOM)}!", _POWER
        if name == "sqrt":
            return rf"\sqrt{{{write(first)}}}", _POWER
        if name in ("floor", "ceil"):
            return rf"\left\l{name} {write(first)} \right\r{name}", _ATOM
        if name == "mod":
            remainder = rf"{write(first, _POWER)}\ \mathrm{{mod}}\ {write(arguments[1], _POWER)}"
            return _bracketed(remainder), _ATOM
        if name in _LOGARITHMS:
            return f"{_LOGARITHMS[name]} {write(first, _ATOM)}", _PRODUCT
        if name in _FOLDS:
            index, low, high = map(write, arguments[1:])
            return f"{_FOLDS[name]}_{{{index}={low}}}^{{{high}}} {write(first, _POWER)}", _SUM
        operator = _OPERATORS.get(name, rf"\operatorname{{{name}}}")
        return operator + _bracketed(", ".join(map(self._inline, arguments))), _POWER


def _bracketed(text: str) -> str:
    tall = any(command in text for command in (r"\frac", r"\binom", r"\genfrac", r"\sum", r"\prod"))
    return rf"\left({text}\right)" if tall else f"({text})"
