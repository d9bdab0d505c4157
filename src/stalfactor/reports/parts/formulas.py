"""Symbols and formulas as a reader expects them: subscripts, powers, and words in the report's language."""

import ast
import re
import tomllib
from collections.abc import Callable
from functools import cache
from typing import Any

from markupsafe import Markup, escape

from stalfactor.audit.explain import Step, with_numbers
from stalfactor.inputs.parameter_files import read_catalogue
from stalfactor.language import Language
from stalfactor.messages import msg
from stalfactor.modelling.trace import Trace
from stalfactor.rounding import to_significant
from stalfactor.schemas.base import Text
from stalfactor.shipped import TEMPLATES

DIGITS = 4  # enough to follow a sum on a pocket calculator
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_OPERATORS: dict[type, tuple[str, int]] = {
    ast.Add: ("+", _SUM),
    ast.Sub: ("−", _SUM),
    ast.Mult: ("×", _PRODUCT),
    ast.Div: ("/", _PRODUCT),
    ast.Eq: ("=", _SUM),
    ast.GtE: ("≥", _SUM),
}
_SIGNS = {"total": "Σ", "sqrt": "√"}
_Set = tuple[str, int]  # HTML, and how tightly it binds


@cache
def spelling() -> dict[str, Any]:
    """The names, words and shorthands of templates/symbols.toml."""
    return tomllib.loads((TEMPLATES / "symbols.toml").read_text("utf-8"))


@cache
def _pattern(formula: str, argument: str) -> re.Pattern[str]:
    first, *rest = map(re.escape, re.split(rf"\b{argument}\b", formula))
    return re.compile(first + r"(\w+)" + r"\1".join(rest))


def _shortened(formula: str) -> str:
    for each in spelling()["shorthand"]:
        formula = _pattern(each["formula"], each["argument"]).sub(rf"{each['name']}(\1)", formula)
    return formula


def shorthands(trace: Trace) -> list[Step]:
    """The definitions of the long expressions in a run's formulas."""
    symbols = read_catalogue(trace.model).symbols
    used = " ".join(_shortened(symbols[entry.symbol].formula) for entry in trace.entries.values())
    return [
        Step(
            f"{each['name']}({each['argument']})",
            Text(**each["label"]),
            "equation",
            None,
            each["unit"],
            numbers=with_numbers(each["formula"], trace),
            source=each["source"],
        )
        for each in spelling()["shorthand"]
        if f"{each['name']}(" in used
    ]


class Typesetter:
    """Sets the formulas of one report, and keeps the symbols that it printed for the key."""

    def __init__(self, language: Language) -> None:
        self._ = language
        self._printed: dict[str, str] = {}

    def _word(self, part: str) -> str:
        word = spelling()["words"].get(part, [part, part])
        english, dutch = (part, word) if isinstance(word, str) else word
        return dutch if self._.code == "nl" else english

    def _symbol(self, name: str) -> str:
        stem, number = re.fullmatch(r"(.+?)(_\d+)?", name).groups("")  # type: ignore[union-attr]
        if name in spelling()["names"]:
            stem, number = name, ""
        if stem not in self._printed:
            self._printed[stem] = self._spelled(spelling()["names"].get(stem, stem))
        return self._spelled(spelling()["names"].get(stem, stem) + number) if number else self._printed[stem]

    def _spelled(self, name: str) -> str:
        base, *below = map(self._word, name.split("_"))
        return f"{base}<sub>{','.join(below)}</sub>" if below else base

    def symbol(self, name: str) -> Markup:
        """A symbol, or a shorthand with its argument."""
        return self.expression(name) if "(" in name else Markup(self._symbol(name))

    def key(self) -> list[tuple[Markup, str]]:
        """Each printed symbol that `explain` names otherwise, with that name."""
        own = {each["name"] for each in spelling()["shorthand"]}
        return [
            (Markup(printed), name)
            for name, printed in sorted(self._printed.items(), key=lambda each: each[1].lower())
            if name not in own and re.sub(r"<sub>(.*)</sub>", r"_\1", printed) != name
        ]

    def _number(self, value: float) -> _Set:
        digits, _, power = self._.number(value, "tg").partition("e")
        text = f"{digits} × 10<sup>{power.lstrip('+')}</sup>" if power else digits
        return text, _SUM if value < 0 else _PRODUCT if power else _ATOM

    def value(self, value: float | str | None, digits: int = DIGITS) -> Markup:
        """A computed number, cut to the digits that a reader needs."""
        if isinstance(value, str) or value is None:
            return escape(self._.number(value, "tg"))
        return Markup(self._number(_cut(value, digits))[0])

    def expression(self, formula: str, name: Callable[[str], _Set] | None = None) -> Markup:
        """A formula in the notation of the equation files, with numbers for its parameters."""
        tree = ast.parse(formula.replace("^", "**"), mode="eval").body
        return Markup(self._node(tree, name or (lambda symbol: (self._symbol(symbol), _ATOM)))[0])

    def formula(self, step: Step, trace: Trace) -> Markup:
        """The right-hand side of a step, if it has one."""
        formula = with_numbers(_shortened(step.formula), trace) if step.formula else step.numbers
        return self.expression(formula) if formula else Markup()

    def filled(self, step: Step, trace: Trace) -> Markup:
        """The same with the recorded values in it, or nothing if it is no sum or takes daily values."""
        if not step.numbers:
            return Markup()
        tree = ast.parse(step.numbers.replace("^", "**"), mode="eval").body
        names = [
            node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and node.id in trace.entries
        ]
        if isinstance(tree, ast.Name) or not names or any(trace.series(name).size > 1 for name in names):
            return Markup()
        return self.expression(step.numbers, lambda name: self._number(_cut(trace.number(name))))

    def _node(self, node: ast.expr, name: Callable[[str], _Set]) -> _Set:
        def part(inner: ast.expr, least: int = _SUM) -> str:
            text, binds = self._node(inner, name)
            return text if binds >= least else f"({text})"

        def operand(inner: ast.expr, least: int) -> str:
            text = part(inner, least)
            return f"({text})" if text.startswith("−") else text

        match node:
            case ast.Constant(value=int() | float() as value):
                return self._number(value)
            case ast.Name(id=symbol):
                return name(symbol)
            case ast.UnaryOp(op=ast.USub(), operand=inner):
                return f"−{operand(inner, _PRODUCT)}", _PRODUCT
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return f"{part(left, _ATOM)}<sup>{part(right)}</sup>", _POWER
            case ast.BinOp(left=left, op=ast.Add(), right=ast.BinOp() as right) if (
                text := part(right, _PRODUCT)
            ).startswith("−"):
                return f"{part(left)} − {text[1:]}", _SUM
            case (
                ast.BinOp(left=left, op=op, right=right)
                | ast.Compare(left=left, ops=[op], comparators=[right])
            ):
                sign, binds = _OPERATORS[type(op)]
                return f"{part(left, binds)} {sign} {operand(right, binds + 1)}", binds
            case ast.Call(func=ast.Name(id="any"), args=conditions):
                either = f" {self._.say(msg('or'))} "
                return f"[{either.join(map(part, conditions))}]", _ATOM
            case ast.Call(func=ast.Name(id=function), args=arguments):
                between = "; "  # a comma is part of a number in either language
                called = _SIGNS.get(function) or self._spelled(function)
                return f"{called}({between.join(map(part, arguments))})", _ATOM
        raise ValueError(f"no notation for {ast.unparse(node)}")


def _cut(value: float, digits: int = DIGITS) -> float:
    return float(to_significant(value, digits))
