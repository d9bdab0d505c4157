"""A system's design, put step by step into the circumstances of the reference housing.

A factor belongs to a system, not to the weather or the herd of one farm. Whatever no step takes over
from the house is a circumstance, and earns nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.checking import checked
from stalfactor.schemas.measures.measure import STEPS, StepKind
from stalfactor.schemas.pig_house import Diet, Floor
from stalfactor.schemas.pit_channel import (
    LITRES_PER_M3,
    Channel,
    pit_water_kg,
    with_pit_water,
    without_pit_water,
)
from stalfactor.schemas.scenario import Scenario

UPRIGHT_DEG = 90
_AS_TYPED = 0.01  # a residue within this share of the reference's was only rounded
_DROPS = ("urine_ph_drop", "slurry_ph_drop")


def _phase(diet: Sequence[Diet], day: int) -> Diet:
    return next(phase for phase in reversed(diet) if phase.from_day <= day)


def side_by_side(first: Scenario, second: Scenario) -> Iterator[tuple[int, Diet, Diet]]:
    """The feed of two houses from each day of the first one's round on which either changes."""
    for day in sorted({phase.from_day for phase in (*first.diet, *second.diet)}):
        if day <= first.round.days:
            yield day, _phase(first.diet, day), _phase(second.diet, day)


def _fed(base: Scenario, house: Scenario, contents: Callable[[Diet, Diet], dict[str, float]]) -> Scenario:
    """A house whose feed takes some contents from that of another. A phase starts where the feed changes."""
    diet: list[Diet] = []
    for day, old, own in side_by_side(base, house):
        phase = old.changed(from_day=day, **contents(old, own))
        if not diet or phase != diet[-1].changed(from_day=day) or day == old.from_day:
            diet.append(phase)
    return base.changed(diet=diet)


def _protein(base: Scenario, house: Scenario) -> Scenario:
    def contents(old: Diet, own: Diet) -> dict[str, float]:
        starch = old.starch_g_kg + (old.crude_protein_g_kg - own.crude_protein_g_kg)
        if starch < 0:
            raise InputError(
                notice(
                    "protein_exceeds_reference_feed",
                    "the reference feed cannot hold {protein:g} g/kg of protein",
                    protein=own.crude_protein_g_kg,
                ),
                msg("Give the protein in g per kg of feed as fed."),
                place="diet.crude_protein_g_kg",
            )
        return {"crude_protein_g_kg": own.crude_protein_g_kg, "starch_g_kg": starch}

    return _fed(base, house, contents)


def _acidifying_feed(base: Scenario, house: Scenario) -> Scenario:
    fed = _fed(base, house, lambda _, own: {"benzoic_acid_g_kg": own.benzoic_acid_g_kg})
    return fed.changed(
        measured=base.measured.changed(**{key: getattr(house.measured, key) for key in _DROPS})
    )


def _floor(base: Scenario, house: Scenario) -> Scenario:
    """The house's materials, each kind of floor at least as wet as the reference's.

    A house without solid floor has the reference's urine for that on its slats, and the other way round.
    """
    kinds = {floor.kind for floor in house.floor}
    floors: list[Floor] = []
    for kind in sorted(kinds):
        own = [floor for floor in house.floor if floor.kind == kind]
        least = sum(floor.wetted_m2 for floor in base.floor if floor.kind == kind or floor.kind not in kinds)
        wet = sum(floor.wetted_m2 for floor in own)
        shares = [floor.wetted_m2 / wet if wet else 1 / len(own) for floor in own]
        floors += [
            floor if wet >= least else floor.changed(wetted_m2=least * share)
            for floor, share in zip(own, shares, strict=True)
        ]
    return base.changed(floor=floors)


def _emitting_surface(base: Scenario, house: Scenario) -> Scenario:
    shared_kg = min(pit_water_kg(base.channel), pit_water_kg(house.channel))
    return base.changed(channel=with_pit_water(without_pit_water(house.channel), shared_kg))


def _treated(key: str) -> Callable[[Scenario, Scenario], Scenario]:
    return lambda base, house: base.changed(slurry=base.slurry.changed(**{key: getattr(house.slurry, key)}))


_TAKE: dict[StepKind, Callable[[Scenario, Scenario], Scenario]] = {
    "protein": _protein,
    "acidifying_feed": _acidifying_feed,
    "floor": _floor,
    "emitting_surface": _emitting_surface,
    "dilution": lambda base, house: base.changed(channel=house.channel),
    "cooling": _treated("cooling_c"),
    "acidification": _treated("acidified_ph"),
}


def _upright_manure(channel: Channel) -> bool:
    return channel.kind == "manure" and min(channel.wall_angles_deg) == UPRIGHT_DEG


def drained_as_reference(house: Scenario, reference: Scenario) -> Scenario:
    """A house whose upright manure channels have the reference's draining, and its residue per m².

    A channel that is too shallow to hold that residue takes the reference's depth too.
    """
    usual = next(filter(_upright_manure, reference.channel), None)

    def drained(channel: Channel) -> Channel:
        if not (usual and _upright_manure(channel)):
            return channel
        if without_pit_water([channel])[0] in without_pit_water(reference.channel):
            return channel
        area_m2 = channel.length_m * channel.width_m
        residual_kg = usual.residual_kg * (area_m2 / (usual.length_m * usual.width_m))
        fits = residual_kg + channel.refill_water_kg < area_m2 * channel.depth_m * LITRES_PER_M3
        taken = {
            "residual_kg": residual_kg,
            "drain_every_days": usual.drain_every_days,
            "drain_at_surface_m2": usual.drain_at_surface_m2,
            "depth_m": channel.depth_m if fits else max(channel.depth_m, usual.depth_m),
        }
        return checked(Channel, dict(channel) | taken)

    return house.changed(channel=[drained(channel) for channel in house.channel])


def steps(house: Scenario, reference: Scenario, last: Sequence[StepKind] = ()) -> dict[StepKind, Scenario]:
    """The reference housing after each step that changes it. Both have their measures built in.

    The kinds in `last` come after the others, and so take nothing away from their effects.
    """
    found, base = {}, reference
    for kind in sorted(STEPS, key=lambda kind: kind in last):
        if (after := _TAKE[kind](base, house)) != base:
            base = found[kind] = after
    return found


def placed(house: Scenario, reference: Scenario) -> Scenario:
    """The whole design of a house in the circumstances of the reference housing."""
    return [reference, *steps(house, reference).values()][-1]


@dataclass(frozen=True)
class SetAside:
    """An input of the house that the recommended factor does not use, with the value that it uses."""

    path: paths.Path
    own: object
    used: object


def _feed_aside(house: Scenario, design: Scenario) -> Iterator[SetAside]:
    for day, own, used in side_by_side(house, design):
        index = house.diet.index(own)
        theirs = used.plain()
        for path, value in paths.leaves(own.plain()):
            if path != ("from_day",) and value != (other := paths.get(theirs, path)):
                yield SetAside(("diet", index, *path), value, other)
            if path == ("from_day",) and day == value > design.round.days:
                yield SetAside(("diet", index, *path), value, None)


def set_aside(scenario: Scenario, house: Scenario, reference: Scenario, given: Scenario) -> list[SetAside]:
    """The circumstances in which a scenario's house differs from the reference housing.

    `given` is that housing as its file has it. Water that was solved for is no input, and is not named.
    """
    design = placed(house, reference)
    theirs = design.plain()
    found = [
        SetAside((table, key), value, theirs[table][key])
        for table in ("round", "climate", "room", "slurry", "measured")
        for key, value in getattr(house, table).plain().items()
        if value != theirs[table][key] and value not in (None, [])
        if key != "water_kg" or (scenario.states_water and value != given.round.water_kg)
    ]
    found += _feed_aside(house, design)
    ordered = sorted(range(len(house.floor)), key=lambda index: house.floor[index].kind)
    found += [
        SetAside(("floor", index, "wetted_m2"), house.floor[index].wetted_m2, used.wetted_m2)
        for index, used in zip(ordered, _floor(reference, house).floor, strict=True)
        if house.floor[index] != used
    ]
    return list({each.path: each for each in found if not _rounding(each)}.values())


def draining_aside(house: Scenario, reference: Scenario) -> list[SetAside]:
    """The inputs of a house's channels that give way to the reference's draining."""
    pairs = zip(house.channel, drained_as_reference(house, reference).channel, strict=True)
    found = [
        SetAside(("channel", index, key), value, getattr(used, key))
        for index, (own, used) in enumerate(pairs)
        for key, value in own
        if value != getattr(used, key)
    ]
    return [each for each in found if not _rounding(each, _AS_TYPED)]


def _rounding(each: SetAside, share: float = 0) -> bool:
    own, used = each.own, each.used
    return isinstance(own, float) and isinstance(used, float) and abs(own - used) < 1e-9 + share * used
