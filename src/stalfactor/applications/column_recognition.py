"""What each column of a block is, by its header, its content and its neighbours."""

import re
from operator import or_
from pathlib import Path

from stalfactor.applications import amount_columns, cell_cleaning
from stalfactor.applications.applicant_words import (
    HOUSE,
    is_firm,
    names_both,
    situation_word,
    split_situation,
    substance,
)
from stalfactor.applications.cell_contents import CODE, Content, has_code, is_none
from stalfactor.applications.claim_columns import CLAIMED, JOINED
from stalfactor.applications.column_layout import LABELS, VARIANTS, Layout, Slot
from stalfactor.applications.header_meanings import (
    BARE,
    DESCRIPTION,
    OTHER,
    REMARK,
    REMOVAL,
    Meaning,
    meaning_of,
)
from stalfactor.messages import notice
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import Cell, as_text, slug
from stalfactor.tables.column_mapping import Choices
from stalfactor.tables.special_rows import FOOTNOTE, wording


def _lines(block: Block) -> list[bool]:
    """The rows that hold a code, or else all."""
    lines = [False] * len(block.lines)
    for store in block.stores:
        if coded := {cell for cell in set(store) if has_code(cell) and not FOOTNOTE.match(as_text(cell))}:
            lines = list(map(or_, lines, map(coded.__contains__, store)))
    return lines if any(lines) else [True] * len(lines)


def _length(slot: Slot) -> float:
    """How long a column's cells with a code are. The shortest hold the code, and the others describe it."""
    lengths = [len(as_text(cell)) for cell in slot.content.sample if has_code(cell)]
    return sum(lengths) / max(1, len(lengths))


def _further_codes(free: list[Slot]) -> None:
    """A column of techniques, feed measures or system numbers is that, whatever it is called."""
    for slot in free:
        kind = slot.content.kind
        if kind in JOINED and slot.key not in (*LABELS, "techniques", "feed_measures", "special_decision"):
            only_codes = all(is_none(cell) or CODE.fullmatch(as_text(cell)) for cell in slot.content.counts)
            if slot.key != REMARK or only_codes:
                slot.become(kind)
        elif slot.key == "system_number" and kind not in ("", "housing_code"):
            slot.key = slot.key if slot.content.kinds["system_number"] else REMARK
        elif slot.key in JOINED and not slot.meaning.exact and kind == "figure":
            slot.key = REMOVAL
    for slot in free:  # the description of the codes in another column
        coded = any(
            each.key == slot.key and each.side == slot.side and each.content.kind in JOINED for each in free
        )
        described = re.search("schrijving|description|naam|name", slug(slot.heading.own))
        if slot.key in JOINED and slot.content.kind == "words" and coded and described:
            slot.key = DESCRIPTION


def _housing_codes(layout: Layout, free: list[Slot]) -> None:
    """So is a column of housing codes. But a house can be called A1.2, and a scrubber has such a code."""
    coded = [slot for slot in free if slot.content.kind == "housing_code"]
    given = [slot for slot in layout.having("housing_code") if slot in coded or slot.by == "user"]
    spare = [
        slot for slot in coded if slot.key not in (*LABELS, "housing_code", "techniques", "feed_measures")
    ]
    for slot in sorted(spare, key=_length):
        twin = any(slot.heading.own == each.heading.own for each in given)
        if not given or twin or (slot.side and slot.side not in {each.side for each in given}):
            slot.become("housing_code")
            given.append(slot)
    if not given and not any(slot.content.kinds["housing_code"] for slot in layout.having("housing_code")):
        unnamed = [] if any(slot.content.kind for slot in layout.having("housing_code")) else coded
        last = unnamed or [slot for slot in layout.having("system_number") if slot.content.kind]
        given = [slot for slot in last if slot.heading.own == last[0].heading.own]
    for slot in free:
        if slot in given:
            slot.become("housing_code")
        elif (
            slot.key == "housing_code"
            and given
            and (slot.content.kind or slot.side in {each.side for each in given})
        ):
            slot.key = REMARK


def _variants(free: list[Slot]) -> None:
    """'Soort' more often holds the species."""
    known = " ".join(VARIANTS.values()).split()
    for slot in free:
        named = slot.key == "variant" and slug(slot.heading.text) == "soort" and slot.content.kind
        if named and not any(slug(as_text(cell)) in known for cell in slot.content.counts):
            slot.key = REMARK


def _situations(layout: Layout, free: list[Slot]) -> None:
    """A column of situation words is that. A remark that holds one here and there is not."""
    codes = min((slot.heading.index for slot in layout.having("housing_code")), default=0)
    merges = [each for each in layout.block.grid.looks.merges if each.top in layout.block.lines[:1]]
    for slot in free:
        if any(each.content.kind or each.by == "user" for each in layout.having("situation")):
            return
        content, header = slot.content, slot.heading.label
        if slot.key in ("situation", "housing_code", "places", *CLAIMED) or (
            slot.key == "id" and content.kind == "figure"
        ):
            continue
        texts = list(map(as_text, content.sample))
        merged = any(each.left == slot.heading.index and each.top < each.bottom for each in merges)
        labels = any(texts[:1]) and (
            merged or (slot.key != REMARK and (slot.heading.text or slot.heading.index < codes))
        )
        pure = slot.key not in LABELS or content.kinds["situation"] == content.kinds.total()
        asked = not slot.key and content.kind and names_both(slot.heading.text)
        if asked or (content.kind == "situation" and pure and (all(texts) or labels)):
            for empty in layout.having("situation"):
                empty.key = OTHER
            slot.become("situation")
        elif (
            slot.key in ("", REMARK, *LABELS)
            and not slot.side
            and any(map(_may_be_permitted, content.distinct))
        ) or (not slot.key and slot.side and is_firm(slot.heading.own) and _is_answer(slot)):
            key, text = (
                slot.key,
                notice(
                    "situation_column_unused",
                    "The column '{header}' names a situation on some lines, and is not used.",
                    header=header,
                ),
            )
            layout.doubt(text, slot, "situation")
            slot.key = key if key in LABELS else slot.key


def _is_answer(slot: Slot) -> bool:
    """Whether a column says yes on some lines only."""
    words = {as_text(cell).casefold() for cell in slot.content.distinct}
    return len(words) > 1 and words <= {"ja", "nee", "j", "n", "x", "yes", "no", "-", ""}


def _may_be_permitted(cell: Cell) -> bool:
    text = as_text(cell)
    if len(text) < 3 or len(text.split()) > 4:
        return False
    return situation_word(text) == "permitted" or (split_situation(text)[0] == "permitted" and is_firm(text))


def _corner(layout: Layout) -> None:
    """A situation in the first cell of the header, above the names of houses, is the table's caption."""
    if not layout.having("places"):
        return
    first, *rest = [slot for slot in layout.slots if slot.heading.text or slot.content.kind or slot.used]
    if first.key != BARE or any(slot.side for slot in rest):
        return
    houses = all(
        not as_text(cell) or HOUSE.match(as_text(cell)) or re.fullmatch(r"\d{1,2}[a-z]?", as_text(cell))
        for cell in first.content.sample
    )
    if houses and not (first.content.kind and layout.having("house")):
        layout.caption, first.side = first.heading.text, ""
        first.become("house" if first.content.kind else OTHER)


def _other_emissions(layout: Layout, free: list[Slot]) -> None:
    """Under the title 'Geur', a column 'Factor' is no claim on ammonia."""
    block = layout.block
    said = filter(
        None, map(substance, [*(wording(row) for _, row in reversed(block.titles)), block.grid.sheet])
    )
    claimed = layout.having(*CLAIMED)
    if any(slot.meaning.pollutant == "ammonia" or slot not in free for slot in claimed):
        return
    titled = next(said, "") == "other"
    for slot in claimed if titled else ():
        text = notice(
            "odour_or_dust_table",
            "The table seems to be about odour or dust, so '{header}' is not used.",
            header=slot.heading.label,
        )
        layout.doubt(text, slot, slot.key)


def _bare(layout: Layout) -> None:
    """Under a mere 'Vergund' may stand dates, animals or kilograms, and 2000 could be any of them."""
    bare = layout.having(BARE)
    counts = [slot for slot in bare if slot.content.whole]
    places = layout.having("places")
    paired = len({slot.side for slot in (*counts, *places)} - {""}) == 2 and len(counts) + len(places) == 2
    for slot in bare:
        name, header = slug(slot.heading.own.partition("(")[0]), slot.heading.label
        years = all(
            number is None or 1900 < number < 2100 or number > 30_000 for number in slot.content.numbers
        )
        undated = any(number is not None for number in slot.content.numbers) and not (
            name == "permitted" and years
        )
        if paired and slot in counts:
            slot.become("places")
        elif (
            name in ("vergund", "permitted")
            and not undated
            and not layout.having("permitted")
            and (slot.content.kind != "words" or len(bare) == 1)
        ):
            slot.key, slot.side = "permitted", ""
        elif slot.content.kind == "figure":
            keys = [
                f"{slot.side}.places",
                f"{slot.side}.claimed_kg",
                *(["permitted"] if slot.side == "permitted" else []),
            ]
            layout.ask(
                notice(
                    "unclear_figures",
                    "the figures under '{header}' may be animals, kilograms or years",
                    header=header,
                ),
                slot,
                *keys,
            )
        elif slot.content.kind:
            layout.doubt(
                notice(
                    "situation_column_unused",
                    "The column '{header}' names a situation, and is not used.",
                    header=header,
                ),
                slot,
                "situation",
            )


def layout_of(block: Block, choices: Choices, path: Path) -> Layout:
    """The key of each column, and the situation that its header names."""
    cell_cleaning.strip_units(block)
    cell_cleaning.strip_marks(block)
    cell_cleaning.spell_situations(block)
    cell_cleaning.join_codes(block)
    cell_cleaning.fill_ticks(block)
    lines, chosen = _lines(block), choices.among(block.headings)
    slots = []
    for heading, store in zip(block.headings, block.stores, strict=True):
        meaning = meaning_of(heading)
        slot = Slot(heading, Content(store, lines), meaning, meaning.key, meaning.situation)
        if heading.index in chosen:
            side, _, key = chosen[heading.index].rpartition(".")
            slot.key, slot.by = key or OTHER, "user"
            slot.side = side or (slot.side if meaning.key != BARE else "")
            slot.meaning = Meaning(slot.key, slot.side, meaning.shared and not side, True)
        slots.append(slot)
    layout = Layout(block, path, slots)
    free = [slot for slot in slots if slot.by != "user"]
    # A table of verdicts that is read again has the recomputed figures beside the claimed ones.
    if {"verdict", "claimed_factor"} <= {each.text for each in block.headings}:
        for slot in free:
            slot.key = OTHER if slot.heading.text in ("factor", "total_kg") else slot.key
    _further_codes(free)
    _housing_codes(layout, free)
    _variants(free)
    _corner(layout)
    _situations(layout, free)
    _bare(layout)
    amount_columns.tell_apart(layout, free)
    _other_emissions(layout, free)
    for slot in free:
        taken = {slot.key, f"{slot.side}.{slot.key}"} & set(chosen.values())
        if taken and slot.key not in JOINED:
            slot.key = OTHER
    amount_columns.doubt_unread(layout)
    return layout
