"""The description of the symbols that calculations record."""

from stalfactor.schemas.base import Model, Text


class Equation(Model):
    """How a value follows from others. `assumed` marks a step that no source gives in full."""

    formula: str = ""
    source: str = ""
    assumed: bool = False
    when: Text | None = None  # for a variant that its category does not explain


class Symbol(Equation):
    """A quantity with its usual equation, and the variants that some scenarios use."""

    label: Text
    unit: str
    forms: dict[str, Equation] = {}


class Catalogue(Model):
    """The symbols of one model."""

    symbols: dict[str, Symbol]
