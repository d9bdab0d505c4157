"""From the rows of an edition and its decisions to the proposed annex."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from functools import partial

from stalfactor.editions.grounds import Support, System, listed_system, new_system
from stalfactor.editions.proposed_annex import Annex, TechniqueRow
from stalfactor.editions.references import in_order, reference_of, rests_on, rows_by_code, with_reference
from stalfactor.factors.factor import Factor
from stalfactor.factors.plausibility import unlikely
from stalfactor.law.codes import any_under, normalise, split
from stalfactor.law.lookup import Law
from stalfactor.messages import msg
from stalfactor.schemas.annex import AnnexInputs
from stalfactor.schemas.base import Text
from stalfactor.schemas.job import EditionJob, Row
from stalfactor.schemas.legal_list import Housing, LegalList, Technique
from stalfactor.schemas.measures import scrubber_among


def _as_proposal(edition: EditionJob, law: LegalList) -> LegalList:
    source = msg("Proposed by edition {name}, from: {origin}", name=edition.name, origin=law.source)
    return law.changed(proposal=True, source=Text.said(source))


def _listed_system(
    housing: Housing,
    edition: EditionJob,
    annex: AnnexInputs,
    earlier: Mapping[str, System],
    factor_of: Callable[[Row], Factor],
) -> System:
    """`earlier` holds the lines of the systems that this one rests on."""
    code, rows = housing.code, []
    factors = list(map(factor_of, rows_by_code(edition)[normalise(code)]))
    doubts = [each for factor in factors for each in unlikely(factor, edition.setup)]
    for factor in factors:
        trace = factor.trace
        is_own = rests_on(factor.row, edition) == code and "EF_listed" in trace and "EF_measured" not in trace
        scale = float(housing.factor_kg) / trace.number("EF_listed") if is_own else 1
        rows.append(Support(factor, is_own, scale, doubts))
    reference = earlier.get(reference_of(housing, annex.listed))
    return listed_system(
        housing,
        rows,
        reference if reference and reference.moves and reference.listed else None,
        annex.decision_on(code),
        next((each.reason for each in annex.no_row if code in each.codes), None),
        edition.setup.rounding,
    )


def carried_through(edition: EditionJob, evaluate: Callable[[EditionJob, Row], Factor]) -> EditionJob:
    """An edition whose rows rest on the proposed references. Doing this twice changes nothing."""
    if not (annex := edition.annex):
        return edition
    law = annex.listed
    housing = {each.code: each for each in law.housing}
    needed = {reference_of(each, law) for each in law.housing} | {
        rests_on(row, edition) for row in edition.row
    }
    systems: dict[str, System] = {}
    for code in filter(needed.__contains__, in_order(edition, law)):
        factor_of = partial(evaluate, edition)
        system = systems[code] = _listed_system(housing[code], edition, annex, systems, factor_of)
        # This year's average house is a design that every row already counts.
        is_design = system.ground == "replaced" and system.deciding and system.deciding.is_own_level
        level = housing[code].factor_kg if is_design else system.proposed
        origin = (_as_proposal(edition, law) if system.moves else law).origin()
        edition = with_reference(edition, code, system.proposed, level, origin)
    return edition


def _new_systems(edition: EditionJob, annex: AnnexInputs, factors: Mapping[str, Factor]) -> Iterator[System]:
    law = Law([annex.listed])
    for row in edition.row:
        if row.new_code and (category := law.category_above(row.new_code)):
            factor = factors[row.id]
            housing = Housing(
                code=row.new_code,
                category=category.code,
                label=factor.title,
                description=factor.title.nl,
                systems=[row.system_number] if row.system_number else [],
                has_scrubber=bool(scrubber_among(row.measures)),
                factor_kg=Decimal(0),
            )
            decision = annex.decision_on(row.new_code)
            yield new_system(
                housing,
                Support(factor, unlikely=unlikely(factor, edition.setup)),
                decision,
                edition.setup.rounding,
            )


def _techniques(
    law: Law, systems: Mapping[str, System], factors: Mapping[str, Factor]
) -> Iterator[TechniqueRow]:
    """A scrubber's removal is declared, so its rows say nothing of annex VI."""
    for factor in factors.values():
        codes = split(factor.row.omgevingsregeling or "")
        if len(codes) == 2 and (housing := law.housing(codes[0])) and systems[housing.code].proposed:
            for each in law.entries(codes[1]):
                if (
                    isinstance(each, Technique)
                    and not each.scrubber
                    and any_under(housing.code, each.applies_to)
                ):
                    yield TechniqueRow(each, systems[housing.code], Support(factor))


def regenerate(edition: EditionJob, annex: AnnexInputs, rows: list[Factor]) -> Annex:
    """The annex of an edition whose references are carried through, from the factors of its rows."""
    law, factors = annex.listed, {each.row.id: each for each in rows}
    housing = {each.code: each for each in law.housing}
    systems: dict[str, System] = {}
    for code in in_order(edition, law):
        systems[code] = _listed_system(housing[code], edition, annex, systems, lambda row: factors[row.id])
    systems |= {each.code: each for each in _new_systems(edition, annex, factors)}
    proposal = _as_proposal(edition, law).changed(
        housing=[each.housing.changed(factor_kg=each.proposed) for each in systems.values()]
    )
    ordered = [each for each in proposal.annex_rows() if isinstance(each, Housing)]
    return Annex(
        law,
        proposal.changed(housing=ordered),
        [systems[each.code] for each in ordered],
        list(_techniques(Law([law]), systems, factors)),
    )
