"""The ranges and thresholds that ship in factor_tables/plausible/."""

import tomllib
from functools import cache
from typing import Any

from stalfactor.schemas.base import Model, Text
from stalfactor.schemas.parameters import Coefficients, Parameter
from stalfactor.shipped import TABLES

Bounds = tuple[float, float]


class Quantity(Model):
    """The bounds of one quantity by category. The data file explains the keys."""

    label: Text
    unit: Text
    grounds: str
    likely: dict[str, Bounds]
    possible: dict[str, Bounds] = {}
    zero: bool = False
    low: list[str] = []
    high: list[str] = []
    inputs: list[str] = []
    per: str = ""

    def bounds(self, kind: str, category: str | None) -> Bounds:
        """The `likely` or `possible` bounds for a category, which are endless where the table has none."""
        by_category: dict[str, Bounds] = getattr(self, kind)
        return by_category.get(category or "any") or by_category.get("any", (-float("inf"), float("inf")))


@cache
def _shipped(name: str) -> dict[str, Any]:
    return tomllib.loads((TABLES / "plausible" / f"{name}.toml").read_text("utf-8"))


@cache
def quantities() -> dict[str, Quantity]:
    """Every quantity by name."""
    return {name: Quantity(**entry) for name, entry in _shipped("ranges")["quantity"].items()}


@cache
def thresholds() -> Coefficients:
    """The thresholds of the rules for measurements."""
    entries = _shipped("measuring")["threshold"]
    return Coefficients({name: Parameter(**entry) for name, entry in entries.items()})


def codes(kind: str) -> list[float]:
    """The `missing` or the `lone` codes of loggers."""
    return _shipped("measuring")[f"{kind}_codes"]
