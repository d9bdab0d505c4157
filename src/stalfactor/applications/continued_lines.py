"""Lines that take a code or a header from the lines above them."""

import itertools

from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import codes_in, has_code, rough
from stalfactor.applications.claim_columns import JOINED
from stalfactor.applications.header_meanings import names_species
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables.cells import as_text

_ROUNDING = 0.005
_NO_HOUSE = 50  # a number from which a house is more likely a count


def _factor(part: Part, index: int) -> float | None:
    """The factor that a line claims, by itself or by its kg."""
    cells = part.table.cells
    factor, kg, places = (
        rough(cells[key][index]) if key in cells else None
        for key in ("claimed_factor", "claimed_kg", "places")
    )
    return factor or (kg / places if kg and places else None)


def _continues(part: Part, index: int) -> bool:
    """Whether a line without a code has the claim, the techniques and the species of the line above it."""
    own, above = _factor(part, index), _factor(part, index - 1)
    cells = part.table.cells
    further = [store for key, store in cells.items() if key.partition("+")[0] in (*JOINED, "scenario")]
    species = [store for slot, store in part.unused if names_species(slot.heading)]
    return (
        bool(own and above and abs(own / above - 1) < _ROUNDING)
        and index not in part.starts
        and part.situations[index] == part.situations[index - 1]
        and all(store[index] == store[index - 1] for store in further)
        and all(not as_text(store[index]) or store[index] == store[index - 1] for store in species)
    )


def carry_codes(part: Part) -> None:
    """A code holds for the lines under it that claim the same, in a sheet that writes no code twice.

    One empty cell may be a slip, unless the houses stand to the right of the code, as its members.
    """
    table = part.table
    store = table.cells["housing_code"]
    if all(map(as_text, set(store))):
        return
    pairs = enumerate(itertools.pairwise(store), start=1)
    if any(has_code(cell) and cell == above and at not in part.starts for at, (above, cell) in pairs):
        return
    filled, carried = list(store), []
    for index in range(1, len(store)):
        housed = any(kind == "housing_code" for kind, _ in codes_in(as_text(filled[index - 1])))
        if housed and not as_text(store[index]) and _continues(part, index):
            filled[index] = filled[index - 1]
            carried.append(table.lines[index])
    house = table.headings.get("house")
    if len(carried) > 1 or (carried and house and house.index > table.headings["housing_code"].index):
        store[:] = filled
        header = table.headers["housing_code"]
        table.tell(
            notice(
                "label_carried_down",
                "An empty cell under '{header}' takes the label above it.",
                header=header,
            ),
            carried,
        )


def doubt_swapped(part: Part) -> None:
    """Under a caption or a gap, the counts may have changed places with the numbers of the houses."""
    table = part.table
    if (
        "house" not in table.headings
        or not table.lines
        or table.lines[-1] - table.lines[0] < len(table.lines)
    ):
        return
    large = {cell: number for cell in set(table.cells["house"]) if (number := rough(cell) or 0) >= _NO_HOUSE}
    gaps = [at for at, (above, line) in enumerate(itertools.pairwise(table.lines), 1) if line - above > 1]
    houses, places = table.cells["house"], table.cells["places"]
    if not large or not large.keys().isdisjoint(houses[: gaps[0]]):
        return
    for start, stop in itertools.pairwise([*gaps, len(table.lines)]):
        if all(houses[at] in large and (rough(places[at]) or 0) < _NO_HOUSE for at in range(start, stop)):
            problem = notice(
                "house_and_places_swapped", "the house and the places seem to stand in each other's column"
            )
            for index in range(start, stop):
                table.fail(index, InputError(problem, msg("Give these lines their own header.")), "places")
