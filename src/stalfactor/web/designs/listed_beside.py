"""What the law lists beside a design: the nearest listed system, and the maximum values."""

import contextlib
import datetime
from dataclasses import dataclass
from decimal import Decimal

from stalfactor.advice.maximum_values import Judged
from stalfactor.errors import InputError
from stalfactor.factors import design_steps
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Weighed
from stalfactor.law import maximum
from stalfactor.law.codes import any_under
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.permits.listed_measures import sloped_row
from stalfactor.schemas.legal_list import Housing, Listed, MaximumValue
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.setup import Setup


@dataclass(frozen=True)
class Nearest:
    """A listed system that a design resembles, and the parts of the design that its factor leaves out."""

    listed: Listed
    housing: Housing
    leaves_out: list[Message]


def _scrubbed(law: Law, housing: Housing, weighed: Weighed) -> Listed | None:
    """The housing with the first listed scrubber of the same removal that may go with it."""
    for each in law.home(housing.code).techniques:
        fits = each.scrubber and not each.permitted_before and any_under(housing.code, each.applies_to)
        if fits and weighed.scrubber and float(each.reduction_pct) == weighed.scrubber.removal_pct:
            with contextlib.suppress(InputError):
                return listed_factor(law, f"{housing.code} + {each.code}")
    return None


def nearest(law: Law, factor: Factor, weighed: Weighed, setup: Setup) -> Nearest:
    """The listed sloped walls that the design qualifies for, or else the reference housing."""
    house = design_steps.placed(factor.houses["E_with"], factor.houses["E_reference"])
    sloped = sloped_row(law, house)
    housing = sloped or law.housing(setup.listed[house.category].code)
    assert housing
    covered = {"emitting_surface", *["floor"] * ("metal" in sloped.measure)} if sloped else set()
    left = [STEPS[step.kind] for step in weighed.steps if step.kind not in covered]
    left += [each.describe() for each in factor.row.scenario.others] if factor.row.scenario else []
    scrubbed = _scrubbed(law, housing, weighed)
    left += [weighed.scrubber.label] if weighed.scrubber and not scrubbed else []
    return Nearest(scrubbed or law.listed(housing.code, housing.factor_kg), housing, left)


@dataclass(frozen=True)
class Column:
    """A maximum value, and the houses that it holds for."""

    name: str
    houses: Message
    value: Decimal | None


def standing(judged: Judged) -> tuple[str, Message]:
    """Where the advice finds a factor, as a tone and in words."""
    if not judged.meets:
        return "bad", msg("above it")
    return (
        ("doubt", msg("not above it, but unsure"))
        if judged.upper_meets is False
        else ("good", msg("not above it"))
    )


def columns(row: MaximumValue) -> list[Column]:
    """The three columns of a row of the maximum values."""
    day = datetime.timedelta(days=1)
    if row.c_needs_ippc:
        between = msg("built from {date}", date=row.b_from)
        latest = msg("built from {date}, in an IPPC installation", date=row.c_from)
    else:
        between = msg("built from {first} to {last}", first=row.b_from, last=row.c_from - day)
        latest = msg("built from {date}", date=row.c_from)
    houses = {"A": msg("built before {date}", date=row.b_from), "B": between, "C": latest}
    return [Column(name, words, maximum.value_in(row, name)) for name, words in houses.items()]
