"""What an advice needs from the lists and from the newest edition, gathered for its job."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from stalfactor.advice.comparable_systems import design_of
from stalfactor.built_in_files import built_in
from stalfactor.errors import InputError, located, suggest
from stalfactor.inputs.list_files import read_lists, read_scrubber_groups
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.inputs.scenario_files import reference_housing
from stalfactor.inputs.toml_files import Data, read_as, read_toml
from stalfactor.law.codes import split
from stalfactor.law.listed_factors import listed_factor
from stalfactor.law.lookup import Law
from stalfactor.law.maximum import rows_for
from stalfactor.messages import joined, notice
from stalfactor.schemas.advice import AdviceInputs, AdviceRules, ListedSystem
from stalfactor.schemas.base import Text
from stalfactor.schemas.categories import PIG_CATEGORIES
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import Row
from stalfactor.schemas.legal_list import Category
from stalfactor.schemas.measures import KINDS, scrubber_among
from stalfactor.schemas.pit_channel import Channel, surface_m2
from stalfactor.schemas.setup import Setup
from stalfactor.shipped import TABLES
from stalfactor.targets.offers import listed_scrubbers


@cache
def _rules() -> AdviceRules:
    return read_as(AdviceRules, TABLES / "advice.toml")


@cache
def _edition_rows() -> list[Data]:
    """The rows as they are written. Their files are not read, and nothing is computed."""
    return [
        row for row in read_toml(built_in("editions")[_rules().edition])["row"] if "omgevingsregeling" in row
    ]


def _listed_system(law: Law, code: str) -> ListedSystem:
    listed = listed_factor(law, code)
    label = joined(" + ", *(law.entries(part)[0].label for part in split(code)))
    return ListedSystem(code=listed.code, label=Text.said(label), factor_kg=listed.factor_kg)


def _is_of(law: Law, code: str, category: Category) -> bool:
    housing = law.housing(next(iter(split(code)), ""))
    return housing is not None and housing.category == category.code


def _edition_systems(law: Law, category: Category, animals: str, setup: Setup) -> Iterator[ListedSystem]:
    """Each code that the edition computes for a category, as far as the list in use has it."""
    usual = surface_m2(reference_housing(animals).channel) if animals in PIG_CATEGORIES else None
    p = setup.parameters.coefficients(animals)
    rows = {row["omgevingsregeling"]: row for row in _edition_rows()}
    for code, row in rows.items():
        if not _is_of(law, code, category):
            continue
        try:
            system = _listed_system(law, code)
        except InputError:  # a list of the user's own may lack a technique, or no longer allow it
            continue
        measures = row.get("measure", [])
        channels = [checked(Channel, each) for each in row.get("changes", {}).get("channel", [])]
        surface = surface_m2(channels) if channels else None
        for each in measures:
            if each["kind"] in KINDS and KINDS[each["kind"]].evidence == "emitting_surface":
                surface = each.get("max_surface_m2") or p.sloped_surface
        kinds = [each["kind"] for each in measures]
        yield system.changed(
            steps=design_of(kinds, bool(surface and usual and surface < usual)),
            measures=kinds,
            surface_m2=surface,
            removal_pct=next(
                (float(each["removal_pct"]) for each in measures if "removal_pct" in each), None
            ),
        )


def _with_own_type(law: Law, systems: list[ListedSystem], housing: str, row: Row) -> list[ListedSystem]:
    """A scrubber of a stated type is compared with the listed ones of that type, and with no others."""
    scrubber = scrubber_among(row.measures)
    listed = listed_scrubbers(law, housing, read_scrubber_groups()) if scrubber and scrubber.type else []
    alike = [each for each in listed if scrubber and each.measure.type == scrubber.type]
    codes = {code for each in alike for code in each.codes}
    kept = [
        each
        for each in systems
        if not alike or each.removal_pct is None or codes.intersection(split(each.code))
    ]
    added = [
        _listed_system(law, f"{housing} + {each.codes[0]}").changed(
            steps=[each.measure.kind], measures=[each.measure.kind], removal_pct=each.measure.removal_pct
        )
        for each in alike
        if not any(own.code == f"{housing} + {code}" for own in kept for code in each.codes)
    ]
    return [*kept, *added]


def _named_systems(law: Law, category: Category | None, codes: Sequence[str]) -> Iterator[ListedSystem]:
    own = [each.code for each in law.lists[0].housing if category and each.category == category.code]
    for code in dict.fromkeys(codes):
        with located("", "advice.comparable"):
            if not (category and _is_of(law, code, category)):
                problem = notice(
                    "comparable_not_listed", "'{code}' is no listed system for these animals", code=code
                )
                raise InputError(problem, suggest(code, own))
            yield _listed_system(law, code)


def advice_inputs(
    row: Row, setup: Setup, lists: Sequence[str | Path] = (), path: Path | str = ""
) -> AdviceInputs:
    """The letterhead of a row's file, and the law for its animals."""
    law = Law(read_lists(lists, ["omgevingsregeling", "maximum_values"]))
    subject = row.scenario or row.slurry or row.derivation
    animals = (subject.category if subject else row.campaign and row.campaign.days[0].category) or ""
    category, letterhead = law.category_of(animals), row.subject.advice
    housing = category and law.housing(category.reference)
    with located(path):
        systems = list(_named_systems(law, category, letterhead.comparable))
    if category and not systems:
        systems = list(_edition_systems(law, category, animals, setup))
        systems = _with_own_type(law, systems, housing.code, row) if housing else systems
    return AdviceInputs(
        letterhead=letterhead,
        measuring_years=_rules().measuring_years,
        reference=law.listed(housing.code, housing.factor_kg) if housing else None,
        maximum_values=rows_for(law, category.reference, "") if category else [],
        maximum_list=law.lists[1].origin(),
        parameters=NEWEST_SET,
        systems=systems,
    )
