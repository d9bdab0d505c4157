"""What the law lists beside a design: the nearest listed system, and the maximum values."""

import contextlib
from dataclasses import dataclass

from stalfactor.advice.maximum_values import Judged
from stalfactor.errors import InputError
from stalfactor.factors import design_steps
from stalfactor.factors.factor import Factor
from stalfactor.factors.weighed import Weighed
from stalfactor.inputs.list_files import read_scrubber_groups
from stalfactor.law.codes import split
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.listed_measures import sloped_row
from stalfactor.schemas.legal_list import Housing, Listed
from stalfactor.schemas.measures.air_scrubber import AirScrubber
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.setup import Setup
from stalfactor.targets.offers import listed_scrubbers


@dataclass(frozen=True)
class Nearest:
    """A listed system that a design resembles, and the parts of the design that its factor leaves out."""

    listed: Listed
    housing: Housing
    label: Message
    leaves_out: list[Message]
    unlisted_scrubber: Message | None


def _scrubbed(law: Law, housing: Housing, scrubber: AirScrubber) -> Listed | None:
    """The housing with a listed scrubber of the same type and removal. One of no stated type fits any."""
    for each in listed_scrubbers(law, housing.code, read_scrubber_groups()):
        fits = each.measure.removal_pct == scrubber.removal_pct and scrubber.type in (None, each.measure.type)
        for code in each.codes if fits else ():
            with contextlib.suppress(InputError):
                return listed_factor(law, f"{housing.code} + {code}")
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
    scrubber = weighed.scrubber
    scrubbed = _scrubbed(law, housing, scrubber) if scrubber else None
    unlisted = scrubber.describe() if scrubber and not scrubbed else None
    listed = scrubbed or law.listed(housing.code, housing.factor_kg)
    label = joined(" + ", *(law.entries(code)[0].label for code in split(listed.code)))
    return Nearest(listed, housing, label, [*left, *filter(None, [unlisted])], unlisted)


def standing(judged: Judged) -> tuple[str, Message]:
    """Where the advice finds a factor, as a tone and in words."""
    if not judged.meets:
        return "bad", msg("above it")
    return (
        ("doubt", msg("not above it, but unsure"))
        if judged.upper_meets is False
        else ("good", msg("not above it"))
    )
