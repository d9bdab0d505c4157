"""Columns that give the same: for two situations side by side, or as rivals of which one is used."""

import itertools
import re

from stalfactor.inputs.applications.contents import codes_in, has_code
from stalfactor.inputs.applications.fields import BY_KEY, CLAIMED, JOINED, MAPPABLE, SITUATIONS, UnclearError
from stalfactor.inputs.applications.layout import LABELS, Layout, Slot
from stalfactor.inputs.applications.meanings import OLD_CODE, OTHER, REMARK
from stalfactor.inputs.applications.words import is_firm, situation_of_caption, split_situation
from stalfactor.inputs.cells import as_text, is_missing, slug
from stalfactor.inputs.columns import remark
from stalfactor.inputs.tables import twin_columns
from stalfactor.messages import msg

_OPPOSITE = {"permitted": "requested", "requested": "permitted"}
_LIST = re.compile(r"(?:^|_)(?:rav|ow|or|omgevings(?:wet|regeling)|bijlage_v)(?:_|$|code)")
_PRESENT = re.compile(r"aanwezig|gemiddeld|(?:^|_)gem_|present|average")
_ALIKE = 0.05  # how far rounding may set two factors apart
_ANCHORS = ("housing_code", "places")


def _which(layout: Layout, slot: Slot) -> None:
    problem = msg("it is unclear for which situation the column '{header}' holds", header=slot.heading.label)
    layout.ask(problem, slot, *(f"{side}.{slot.key}" for side in SITUATIONS))


def _is_recent(slot: Slot) -> bool:
    """Whether a column holds the codes of the Omgevingsregeling."""
    return any(code.startswith("H") for cell in slot.content.sample for _, code in codes_in(as_text(cell)))


def _two_lists(layout: Layout) -> None:
    """Of a Rav code and the code of today for one and the same line, that of today is used."""
    codes, places = layout.having("housing_code"), layout.having("places")
    if any(slot.by == "user" for slot in codes):
        return
    for side in dict.fromkeys(slot.side for slot in codes) if len(places) > 1 else [None]:
        pair = [slot for slot in codes if side in (None, slot.side) and slot.content.kind]
        if len(pair) != 2 or _is_recent(pair[0]) == _is_recent(pair[1]):
            continue
        old, new = sorted(pair, key=_is_recent)
        named = any(_LIST.search(slug(slot.heading.own)) for slot in pair)
        firm = old.side != new.side and any(is_firm(slot.heading.text) for slot in pair)
        if (
            named
            and not firm
            and old.heading.own != new.heading.own
            and (
                side or len(codes) == 2 == len(places) + 1 or abs(old.heading.index - new.heading.index) == 1
            )
        ):
            old.key = OLD_CODE
            if old.side != new.side:
                old.side = new.side = ""
            text = msg(
                "The codes under '{header}' are used, and not those of the Rav under '{old}'.",
                header=new.heading.label,
                old=old.heading.label,
            )
            layout.remarks.append(remark(text, layout.block.grid.sheet))
            stores = layout.block.stores
            stores[new.heading.index][:] = [
                former if is_missing(own) and has_code(former) else own
                for former, own in zip(stores[old.heading.index], stores[new.heading.index], strict=True)
            ]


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


def _extension(layout: Layout) -> None:
    """Where 'bestaand' and 'nieuw' add up to a third count, that one is the request."""
    slots = layout.having("places")
    by_side = {slot.side: slot for slot in slots}
    if len(slots) != 3 or len(by_side) != 3 or any(slot.by == "user" for slot in slots):
        return
    old, new, whole = (by_side[side] for side in (*SITUATIONS, ""))
    counts = zip(old.content.numbers, new.content.numbers, whole.content.numbers, strict=True)
    if any(old.content.numbers) and all((a or 0) + (b or 0) == (both or 0) for a, b, both in counts):
        text = msg(
            "'{header}' is read as the request, and '{added}' as what is added.",
            header=whole.heading.label,
            added=new.heading.label,
        )
        layout.remarks.append(remark(text, layout.block.grid.sheet))
        new.key, new.side, whole.side, whole.by = OTHER, "", "requested", "content"


def _occupancy(layout: Layout) -> None:
    """Beside the places may stand the animals that are in them. A factor holds for a place."""
    slots = layout.having("places")
    for slot, places in itertools.permutations(slots, 2):
        if slot.side != places.side or slot.by == "user" or not slot.used or not places.used:
            continue
        present, also = (bool(_PRESENT.search(slug(each.heading.own))) for each in (slot, places))
        reckoned = places.meaning.rank > slot.meaning.rank and any(
            kg.content.is_product(places.content, factor.content)
            for kg in layout.having("claimed_kg")
            for factor in layout.having("claimed_factor")
        )
        counts = list(zip(slot.content.numbers, places.content.numbers, strict=True))
        fewer = all((own or 0) <= (other or 0) for own, other in counts) and any(slot.content.numbers)
        if (present or reckoned) and not also and fewer and not slot.content.same(places.content):
            text = msg(
                "'{header}' is read as the places. The animals under '{other}' are not used.",
                header=places.heading.label,
                other=slot.heading.label,
            )
            layout.remarks.append(remark(text, layout.block.grid.sheet))
            slot.key = OTHER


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
        side: [slot.heading.index for slot in layout.having(*_ANCHORS) if slot.side == side]
        for side in layout.sides
    }
    own_codes = all(slot.side for slot in layout.having("housing_code"))
    halves = all(anchors.values()) and max(anchors[first]) < min(anchors[second])
    for key in dict.fromkeys(slot.key for slot in layout.slots if slot.used and slot.key not in _ANCHORS):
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
                msg("The column '{header}' names a situation, and is not used.", header=slot.heading.label),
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


def _one_side(layout: Layout) -> None:
    """Without a second count or code, a header that names a situation does so for the whole table."""
    named = [
        slot
        for slot in layout.slots
        if slot.side and (slot.meaning.shared or slot.key in (*_ANCHORS, *CLAIMED))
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


def _rivals(layout: Layout, slots: list[Slot]) -> None:
    """Keep one of several columns that give the same on one side."""
    best, *others = sorted(
        slots,
        key=lambda slot: (
            slot.by != "user",
            not slot.content.kind,
            -slot.meaning.rank,
            not slot.meaning.exact,
        ),
    )
    for slot in others:
        key, lead = slot.key, best.meaning.rank - slot.meaning.rank
        if key in LABELS or not slot.content.kind or slot.content.same(best.content) or lead > 1:
            slot.key = OTHER
        elif (
            key == "housing_code"
            and _is_recent(slot) == _is_recent(best)
            and slot.heading.own != best.heading.own
        ):
            slot.key = REMARK  # its codes are held against those of each line
        elif lead or (key == "housing_code" and slot.heading.own != best.heading.own):
            text = msg(
                "The column '{header}' differs from '{used}', and is not used.",
                header=slot.heading.label,
                used=best.heading.label,
            )
            layout.doubt(text, slot, key)
            slot.by = "content"
        elif key in _ANCHORS and not layout.sides:
            problem = twin_columns([best.heading, slot.heading], BY_KEY[key], layout.path).problem
            layout.ask(
                msg("{problem}, and no header says for which situation", problem=problem),
                slot,
                f"requested.{key}",
                f"permitted.{key}",
                key,
            )
        else:
            # An answer without the side would also take the column of the other side away.
            column = next(each for each in MAPPABLE if each.key == f"{slot.side}.{key}".lstrip("."))
            layout.questions.append(
                UnclearError.of(twin_columns([best.heading, slot.heading], column, layout.path))
            )


def _has_both(layout: Layout, key: str) -> bool:
    return len({slot.side for slot in layout.having(key)} - {""}) == 2


def arrange(layout: Layout) -> None:
    """Settle which columns hold for which situation, and leave one column for each key on each side."""
    if not all(map(layout.having, _ANCHORS)):
        return
    _by_titles(layout)
    _extension(layout)
    _occupancy(layout)
    _two_lists(layout)
    for key in _ANCHORS:
        _pair(layout, key)
    split = [key for key in _ANCHORS if _has_both(layout, key)]
    if not any(slot.side for slot in layout.having(*_ANCHORS)):  # the same animals, with another technique
        split = [key for key in ("techniques", "feed_measures") if _has_both(layout, key)]
    if split:
        layout.sides = list(dict.fromkeys(slot.side for slot in layout.having(split[0]) if slot.side))
        for key in _ANCHORS:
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
            and _is_recent(codes[0]) != _is_recent(codes[-1])
            and not any(is_firm(slot.heading.text) or slot.by == "user" for slot in codes)
        ):
            _which(layout, codes[-1])  # the old and the new code of one and the same line
        _place(layout)
        _shared_techniques(layout)
    else:
        _one_side(layout)
    for side in layout.sides or [""]:
        for key in dict.fromkeys(slot.key for slot in layout.slots if slot.used and slot.key not in JOINED):
            if len(slots := [slot for slot in layout.having(key) if slot.side in ("", side)]) > 1:
                _rivals(layout, slots)
