"""Which factor rests on which, and how a reference that moves is carried into the rows that rest on it."""

import graphlib
import itertools
from collections import defaultdict
from decimal import Decimal

from stalfactor.errors import InputError
from stalfactor.law.codes import normalise
from stalfactor.messages import msg, notice
from stalfactor.schemas.job import EditionJob, Row
from stalfactor.schemas.legal_list import Housing, LegalList, Listed, Origin


def rows_by_code(edition: EditionJob) -> dict[str, list[Row]]:
    """The rows that are evidence for each system: those with its code and no other."""
    found = defaultdict(list)
    for row in edition.row:
        found[normalise(row.new_code or row.omgevingsregeling or "")].append(row)
    return found


def reference_of(housing: Housing, listed: LegalList) -> str:
    """The code of a system's reference. A reference is its own."""
    category = next(each for each in listed.categories if each.code == housing.category)
    return housing.reference or category.reference or housing.code


def rests_on(row: Row, edition: EditionJob) -> str | None:
    """The code of the system whose factor a row is computed from."""
    if subject := row.scenario or row.slurry:
        return edition.setup.listed[subject.category].code
    if row.campaign:
        category = row.campaign.days[0].category
        listed = edition.setup.listed.get(category) or row.campaign.listed.get(category)
        return (
            listed.code if listed and any(day.treatment == "control" for day in row.campaign.days) else None
        )
    return row.derivation.reference.code if row.derivation else None


def in_order(edition: EditionJob, listed: LegalList) -> list[str]:
    """The listed codes, each after those that its factor rests on.

    A reference's own row gives its difference from the listed factor, so that is no circle.
    """
    rows, needs = rows_by_code(edition), {}
    for housing in listed.housing:
        own, code = rows[normalise(housing.code)], housing.code
        bases = {base for row in own if (base := rests_on(row, edition)) and (base != code or row.derivation)}
        needs[code] = sorted(bases | ({reference_of(housing, listed)} - {code}))
    try:
        return [code for code in graphlib.TopologicalSorter(needs).static_order() if code in needs]
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
    links = (
        msg("row '{id}'", id=row.id)
        for code, base in itertools.pairwise(circle)
        for row in rows[normalise(code)]
        if row.derivation and rests_on(row, edition) == base
    )
    raise InputError(
        notice(
            "references_in_circle", "the references go round in a circle: {route}", route=" → ".join(circle)
        ),
        msg("Let one of them rest on another code, or on a factor_kg of its own."),
        place=next(links, "annex"),
    )


def with_reference(
    edition: EditionJob, code: str, factor_kg: Decimal, level_kg: Decimal, origin: Origin
) -> EditionJob:
    """An edition whose rows rest on another factor for one code.

    Derivations start from `factor_kg`. The reference housing gets `level_kg`, which is the same unless the
    factor has moved because this year's average house differs from the reference housing.
    """

    def levels(listed: dict[str, Listed]) -> dict[str, Listed]:
        return {
            category: each.changed(factor_kg=level_kg, origin=origin)
            if each.code == code and each.factor_kg != level_kg
            else each
            for category, each in listed.items()
        }

    def moved(row: Row) -> Row:
        if row.derivation and row.derivation.reference.code == code:
            cited = f"{origin.cited}, {code}"
            side = row.derivation.reference.changed(factor_kg=float(factor_kg), factor_source=cited)
            return row.changed(derivation=row.derivation.changed(reference=side))
        return (
            row.changed(campaign=row.campaign.changed(listed=levels(row.campaign.listed)))
            if row.campaign
            else row
        )

    setup = edition.setup.changed(listed=levels(edition.setup.listed))
    return edition.changed(setup=setup, row=list(map(moved, edition.row)))
