"""The columns of two situations that stand side by side."""

from stalfactor.applications import duplicate_columns
from stalfactor.applications.applicant_words import OF_HOUSES, is_firm, situation_of_caption, split_situation
from stalfactor.applications.cell_contents import has_code
from stalfactor.applications.claim_columns import CLAIMED, JOINED, SITUATIONS
from stalfactor.applications.column_layout import LABELS, Layout, Slot
from stalfactor.applications.duplicate_columns import ANCHORS
from stalfactor.applications.header_meanings import OTHER
from stalfactor.messages import notice
from stalfactor.tables.cells import as_text, slug

_OPPOSITE = {"permitted": "requested", "requested": "permitted"}
_ALIKE = 0.05  # how far rounding may set two factors apart


def _which(layout: Layout, slot: Slot) -> None:
    problem = notice(
        "column_situation_unclear",
        "it is unclear for which situation the column '{header}' holds",
        header=slot.heading.label,
    )
    layout.ask(problem, slot, *(f"{side}.{slot.key}" for side in SITUATIONS))


def _by_titles(layout: Layout) -> None:
    """Two tables that stand side by side may each have a title, some rows above the header."""
    if any(slot.side for slot in layout.slots) or len(layout.having("places")) != 2:
        return
    left, right = (slot.heading.index for slot in layout.having("places"))
    for _, row in layout.block.titles:
        named = [(at, name) for at, cell in enumerate(row) if (name := situation_of_caption(as_text(cell)))]
        if (
            sorted(name for _, name in named) == sorted(SITUATIONS)
            and named[0][0] <= left < named[1][0] <= right
        ):
            border = named[1][0]
            heads = [slot.key for slot in layout.slots if slot.used]
            ahead = [slot.key for slot in layout.slots[:border] if slot.used]
            for slot in layout.slots if heads == ahead * 2 else ():
                slot.side = named[slot.heading.index >= border][1]


def _pair(layout: Layout, key: str) -> None:
    """A column that names no situation is the opposite of its twin, unless a caption may be out of place."""
    slots = layout.having(key)
    named = {slot.side for slot in slots} - {""}
    spread = {slot.side for slot in layout.slots if slot.meaning.shared}
    if len(named) == 1:
        (side,) = named
        for slot in [slot for slot in slots if not slot.side]:
            twin = next(each for each in slots if each.side)
            alike = slot.meaning.exact or split_situation(twin.heading.own)[1] == slug(slot.heading.own)
            unlike = key == "places" and (not alike or slot.meaning.rank != twin.meaning.rank)
            if len(spread) == 2 or (unlike and twin.by != "user"):
                _which(layout, slot)
            slot.side = _OPPOSITE[side]


def _place(layout: Layout) -> None:
    """Give the other columns to one side or, without a side, to both."""
    first, second = layout.sides
    anchors = {
        side: [slot.heading.index for slot in layout.having(*ANCHORS) if slot.side == side]
        for side in layout.sides
    }
    own_codes = all(slot.side for slot in layout.having("housing_code"))
    halves = all(anchors.values()) and max(anchors[first]) < min(anchors[second])
    for key in dict.fromkeys(slot.key for slot in layout.slots if slot.used and slot.key not in ANCHORS):
        slots = layout.having(key)
        if (
            len(slots) == 2
            and not any(slot.side for slot in slots)
            and slots[0].heading.own == slots[1].heading.own
        ):
            slots[0].side, slots[1].side = first, second
        elif len(slots) == 1 and key in LABELS:
            slots[0].side = ""
        _pair(layout, key)
        for slot in slots:
            if slot.side or not (key == "claimed_kg" or (own_codes and key in (*CLAIMED, *JOINED))):
                continue
            index = slot.heading.index
            if halves and min(anchors[first]) < index < min(anchors[second]):
                slot.side = first
            elif halves and min(anchors[second]) < index and (index < max(anchors[second]) or len(slots) > 1):
                slot.side = second
            elif slot.content.kind:
                _which(layout, slot)
    for slot in layout.having("situation"):
        if slot.content.kind:
            layout.doubt(
                notice(
                    "situation_column_unused",
                    "The column '{header}' names a situation, and is not used.",
                    header=slot.heading.label,
                ),
                slot,
                "situation",
            )
        slot.key = OTHER


def _shared_techniques(layout: Layout) -> None:
    """One column of techniques holds for both sides, unless its lines claim less on one of them."""
    if any(slot.side for slot in layout.having("housing_code")):
        return
    claimed = []
    for side in layout.sides:
        own = {slot.key: slot.content.numbers for slot in layout.slots if slot.side in ("", side)}
        amounts = zip(own.get("claimed_kg", ()), own["places"], strict=False)
        derived = [kg / places if kg and places else None for kg, places in amounts]
        claimed.append(derived or own.get("claimed_factor", []))
    for slot in layout.having("techniques", "feed_measures"):
        lines = zip(slot.content.sample, *claimed, strict=False)
        if not slot.side and any(
            has_code(cell) and a and b and abs(a / b - 1) > _ALIKE for cell, a, b in lines
        ):
            _which(layout, slot)


def _additions(layout: Layout) -> None:
    """'Bestaand' and 'nieuw' may say which houses exist, if no line has both."""
    slots = layout.having("places")
    if len(slots) != 2 or any(slot.by == "user" for slot in slots):
        return
    loose = all(OF_HOUSES.intersection(slug(each.heading.text).split("_")) for each in slots)
    houses = layout.having("house")
    names = houses[0].content.sample if len(houses) == 1 else range(len(slots[0].content.sample))
    first, second = (
        {name for name, count in zip(names, each.content.numbers, strict=True) if count} for each in slots
    )
    if loose and not any(is_firm(each.heading.text) for each in slots) and first and not first & second:
        old = min(slots, key=lambda each: each.side != "permitted")
        text = notice(
            "existing_read_as_permitted",
            "'{text}' is read as the permitted situation, but may only say which houses exist.",
            text=old.heading.label,
        )
        layout.doubt(text, old, "permitted.places")
        old.key = "places"


def _one_side(layout: Layout) -> None:
    """Without a second count or code, a header that names a situation does so for the whole table."""
    named = [
        slot
        for slot in layout.slots
        if slot.side and (slot.meaning.shared or slot.key in (*ANCHORS, *CLAIMED))
    ]
    named = [
        slot for slot in named if slot.key == "places" or slot.meaning.shared or is_firm(slot.heading.text)
    ]
    amounts = [slot for slot in named if slot.used and slot.content.kind]
    if len({slot.side for slot in named}) > 1:
        _which(layout, layout.having("places")[0])
    elif whole := [slot for slot in named if slot.key == "places" or slot.meaning.shared]:
        heading = whole[0].heading
        layout.caption = heading.group if whole[0].meaning.shared else SITUATIONS[whole[0].side]
    elif amounts and amounts[0].side == "permitted":
        _which(layout, layout.having("places")[0])
    for slot in layout.slots:
        slot.side = ""


def _has_both(layout: Layout, key: str) -> bool:
    return len({slot.side for slot in layout.having(key)} - {""}) == 2


def arrange(layout: Layout) -> None:
    """Settle which columns hold for which situation, and leave one column for each key on each side."""
    if not all(map(layout.having, ANCHORS)):
        return
    _by_titles(layout)
    duplicate_columns.extension(layout)
    duplicate_columns.occupancy(layout)
    duplicate_columns.two_lists(layout)
    for key in ANCHORS:
        _pair(layout, key)
    split = [key for key in ANCHORS if _has_both(layout, key)]
    if not any(slot.side for slot in layout.having(*ANCHORS)):  # the same animals, with another technique
        split = [key for key in ("techniques", "feed_measures") if _has_both(layout, key)]
    if split:
        layout.sides = list(dict.fromkeys(slot.side for slot in layout.having(split[0]) if slot.side))
        for key in ANCHORS:
            slots = layout.having(key)
            if len(slots) == 1:
                slots[0].side = ""
            elif (
                len(slots) == 2
                and not any(slot.side for slot in slots)
                and slots[0].heading.own == slots[1].heading.own
            ):
                slots[0].side, slots[1].side = layout.sides
        codes = layout.having("housing_code")
        if (
            split == ["housing_code"]
            and len(layout.having("places")) == 1
            and duplicate_columns.is_recent(codes[0]) != duplicate_columns.is_recent(codes[-1])
            and not any(is_firm(slot.heading.text) or slot.by == "user" for slot in codes)
        ):
            _which(layout, codes[-1])  # the old and the new code of one and the same line
        _place(layout)
        _shared_techniques(layout)
        _additions(layout)
    else:
        _one_side(layout)
    for side in layout.sides or [""]:
        for key in dict.fromkeys(slot.key for slot in layout.slots if slot.used and slot.key not in JOINED):
            if len(slots := [slot for slot in layout.having(key) if slot.side in ("", side)]) > 1:
                duplicate_columns.keep_one(layout, slots)
