"""Warnings on designs that earn a larger reduction than they should.

The design takes a feed's contents as fed, day by day, into the reference's feed and round. That flatters a
feed that is merely wetter or bulkier, one whose worse phases start after the reference's round has ended, and
one whose best phase is stretched from the end of a shorter round. It takes the channels as they are written,
which flatters sloped walls that stay dry, and a large channel that gets hardly any excreta.
"""

from collections.abc import Iterator, Sequence

from stalfactor.errors import InputError
from stalfactor.factors.design_steps import UPRIGHT_DEG, side_by_side
from stalfactor.factors.weighed import Step
from stalfactor.messages import Notice, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.pig.batch import by_phase
from stalfactor.schemas.legal_list import ANY_SCRUBBER, Listed
from stalfactor.schemas.measures.air_scrubber import TYPES, AirScrubber
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.pig_house import Diet
from stalfactor.schemas.scenario import Scenario
from stalfactor.units import G_PER_KG, PERCENT

_SAME = 0.01  # a share of the protein that is not worth a word
_SAME_DOSE = 0.05  # likewise of the highest dose of acid
_SMALL_PART = 0.25  # likewise of the reduction in protein, since no two feeds hold the same energy


def _diluted_g_kg(own: Diet, usual: Diet) -> float:
    """How much more protein a feed would hold at the usual moisture."""
    return own.crude_protein_g_kg * (own.moisture_g_kg - usual.moisture_g_kg) / (G_PER_KG - own.moisture_g_kg)


def _stretch_g_kg(house: Scenario, reference: Scenario, key: str) -> float:
    """How far a feed's mean lead over the reference's grows when its shorter round is stretched."""
    days = reference.round.days
    lead = by_phase(house.diet, key, days) - by_phase(reference.diet, key, days)
    return float(lead.mean() - lead[: house.round.days].mean())


def _stretched(house: Scenario, reference: Scenario) -> Notice:
    return notice(
        "feed_phase_stretched",
        "The last feed phase ends on day {own}, but counts until day {days}, where the round of the "
        "reference housing ends. So the recommended factor is too low. Fit the phases to that round.",
        own=house.round.days,
        days=reference.round.days,
    )


def _of_acid(house: Scenario, reference: Scenario) -> Iterator[Notice]:
    """Why a house may not deserve the reduction that its benzoic acid earns."""
    key, days = "benzoic_acid_g_kg", reference.round.days
    doses = by_phase(house.diet, key, max(days, house.round.days))
    if _stretch_g_kg(house, reference, key) > _SAME_DOSE * doses.max():
        yield _stretched(house, reference)
    if doses[:days].mean() - doses.mean() > _SAME_DOSE * doses.max():
        yield notice(
            "less_acid_after_round",
            "The feed holds less benzoic acid after day {days}, where the round of the reference housing "
            "ends. The recommended factor misses that, and is too low. Fit the phases to that round.",
            days=days,
        )


def _of_energy(reference: Scenario, run: Trace, step: Step) -> Iterator[Notice]:
    """Pigs eat more of a feed with less energy, and so as much protein as before."""
    days = min(len(run.series("DE")), reference.round.days)
    protein, usual = (by_phase(each.diet, "crude_protein_g_kg", days) for each in (step.after, reference))
    thinned = float((protein * (step.run.series("DE")[:days] / run.series("DE")[:days] - 1)).mean())
    if thinned > max(_SAME * protein.mean(), _SMALL_PART * (usual - protein).mean()):
        yield notice(
            "feed_low_in_energy",
            "The feed holds less energy than the reference's, so pigs eat more of it. At the same energy it "
            "has {amount:.1f} g/kg more protein, and the recommended factor is too low. Give the feed at the "
            "reference's energy.",
            amount=thinned,
        )


def _of_protein(house: Scenario, reference: Scenario, run: Trace, step: Step) -> Iterator[Notice]:
    """Why a house may not deserve the reduction that its protein earns. Liquid feed is refused."""
    phases = [(own, usual) for _, usual, own in side_by_side(reference, house)]
    own, usual = max(phases, key=lambda pair: _diluted_g_kg(*pair))
    diluted = _diluted_g_kg(own, usual)
    remedy = msg(
        "Give the feed and its contents at {usual:g} g/kg of moisture, and count the rest as drinking water.",
        usual=usual.moisture_g_kg,
    )
    if diluted > run.coefficients.valid_protein_reduction:
        raise InputError(
            notice(
                "liquid_feed",
                "a feed with {moisture:g} g/kg of moisture would count as low in protein",
                moisture=own.moisture_g_kg,
            ),
            remedy,
            place=f"diet[{house.diet.index(own) + 1}].moisture_g_kg",
        )
    if diluted > _SAME * own.crude_protein_g_kg:
        yield notice(
            "feed_wetter_than_reference",
            "The feed is wetter than the reference's, so {amount:.1f} g/kg of its lower protein is only "
            "water, and the recommended factor is too low. {remedy}",
            amount=diluted,
            remedy=remedy,
        )
    else:
        yield from _of_energy(reference, run, step)
    last, days = phases[-1][0], reference.round.days
    if -_stretch_g_kg(house, reference, "crude_protein_g_kg") > _SAME * last.crude_protein_g_kg:
        yield _stretched(house, reference)
    if any(each.from_day > days and each.crude_protein_g_kg > last.crude_protein_g_kg for each in house.diet):
        yield notice(
            "more_protein_after_round",
            "The feed holds more protein after day {days}, where the round of the reference housing ends. "
            "The recommended factor misses that, and is too low. Fit the phases to that round.",
            days=days,
        )


def _of_walls(house: Scenario, p: Coefficients) -> Iterator[Notice]:
    """Sloped walls catch excreta, and are dry only because that is the default of a channel."""
    standard = (p.sloped_front_wetted, p.sloped_back_wetted)
    for number, channel in enumerate(house.channel, start=1):
        walls = zip(channel.wall_angles_deg, channel.wetted_wall_pct, strict=True)
        sloped = [wetted for angle, wetted in walls if angle < UPRIGHT_DEG]
        if channel.kind == "manure" and sum(sloped) < sum(sorted(standard)[: len(sloped)]):
            yield notice(
                "sloped_walls_too_dry",
                "The sloped walls of channel {number} are drier than those that were measured, so the "
                "recommended factor is too low. Give wetted_wall_pct = [{front:g}, {back:g}].",
                number=number,
                front=standard[0],
                back=standard[1],
            )


def _of_shares(house: Scenario, p: Coefficients) -> Iterator[Notice]:
    """A channel without excreta does not emit, but animals do not keep to the others."""
    areas = [channel.length_m * channel.width_m for channel in house.channel]
    for number, (channel, area) in enumerate(zip(house.channel, areas, strict=True), start=1):
        if channel.excreta_pct < p.valid_excreta_per_area * (area_pct := PERCENT * area / sum(areas)):
            yield notice(
                "channel_gets_few_excreta",
                "Channel {number} lies under {area:.0f}% of the slats but gets only {share:g}% of the "
                "excreta, so the recommended factor may be too low. Check excreta_pct.",
                number=number,
                area=area_pct,
                share=channel.excreta_pct,
            )


def of_design(house: Scenario, reference: Scenario, run: Trace, steps: Sequence[Step]) -> list[Notice]:
    """Why a house, with its run, may not deserve what its steps earn."""
    found: list[Notice] = []
    for step in steps:
        if step.kind == "protein" and step.x < 0:
            found += _of_protein(house, reference, run, step)
        if step.kind == "acidifying_feed" and step.x < 0:
            found += _of_acid(house, reference)
        if step.kind == "emitting_surface" and step.x < 0:
            found += [*_of_walls(house, run.coefficients), *_of_shares(house, run.coefficients)]
    return list(dict.fromkeys(found))


def of_digestibility(house: Scenario, reference: Scenario, steps: Sequence[Step]) -> Iterator[Notice]:
    """Less crude protein that is digested better leaves as much nitrogen in the urine."""
    days = reference.round.days
    protein, usual = (by_phase(each.diet, "crude_protein_g_kg", days) for each in (house, reference))
    digested, usually = (
        by_phase(each.diet, "digestibility_pct.protein", days) / PERCENT for each in (house, reference)
    )
    credited = float(((usual - protein) * usually).mean())
    found = float((usual * usually - protein * digested).mean())
    for step in steps:
        if step.kind == "protein" and step.x < 0 and found < step.weight.p.valid_digestible_share * credited:
            yield notice(
                "protein_more_digestible",
                "The protein is more digestible than the reference's. The factor counts on {credited:.1f} "
                "g/kg less digestible protein, but the fall is {found:.1f} g/kg, so the recommended factor "
                "is too low. Give the crude protein that holds as much at the reference's digestibility.",
                credited=credited,
                found=found,
            )


def of_scrubber(scrubber: AirScrubber | None, listed: Listed) -> Iterator[Notice]:
    """A removal above the highest that the list has for these animals, and for the type if it has that."""
    if scrubber is None or not listed.scrubbers_pct:
        return
    own = scrubber.type if scrubber.type in listed.scrubbers_pct else None
    if scrubber.removal_pct > (highest := float(listed.scrubbers_pct[own or ANY_SCRUBBER])):
        yield notice(
            "removal_above_listed",
            "The declared removal of {removal:g}% is above the highest that is listed for these animals "
            "({kind}: {highest:g}%), so the recommended factor may be too low. It needs measurements.",
            removal=scrubber.removal_pct,
            kind=TYPES[own] if own else scrubber.label,
            highest=highest,
        )
