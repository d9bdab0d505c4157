"""What each column of a block is, by its header, its content and its neighbours."""

from operator import or_
from pathlib import Path

from stalfactor.inputs.applications import amounts
from stalfactor.inputs.applications.contents import CODE, Content, has_code
from stalfactor.inputs.applications.fields import CLAIMED, JOINED
from stalfactor.inputs.applications.layout import LABELS, VARIANTS, Layout, Slot
from stalfactor.inputs.applications.meanings import (
    BARE,
    OTHER,
    REMARK,
    REMOVAL,
    Meaning,
    meaning_of,
)
from stalfactor.inputs.blocks import Block
from stalfactor.inputs.cells import as_text, slug
from stalfactor.inputs.mapping import Choices
from stalfactor.inputs.rows import FOOTNOTE
from stalfactor.messages import msg


def _lines(block: Block) -> list[bool]:
    """The rows that hold a code, or else all."""
    lines = [False] * len(block.lines)
    for store in block.stores:
        if coded := {cell for cell in set(store) if has_code(cell) and not FOOTNOTE.match(as_text(cell))}:
            lines = list(map(or_, lines, map(coded.__contains__, store)))
    return lines if any(lines) else [True] * len(lines)


def _codes(layout: Layout, free: list[Slot]) -> None:
    """A column of codes is that, whatever it is called. Names of houses can look like codes."""
    named = ("housing_code", *JOINED)
    coded = [
        slot
        for slot in free
        if slot.key not in LABELS and slot.key != "special_decision" and slot.content.kind in CODE.groupindex
    ]
    for slot in coded:
        if (
            slot.content.kind != "housing_code"
            and slot.key not in ("techniques", "feed_measures")
            and slot.meaning.key != REMARK
        ) or (
            slot.content.kind in ("techniques", "feed_measures")
            and slot.key == REMARK
            and not slug(slot.heading.text).startswith(("om", "desc"))
        ):
            slot.become(slot.content.kind)
    housing = [slot for slot in coded if slot.content.kind == "housing_code"]
    given = [slot for slot in layout.having("housing_code") if slot in housing or slot.by == "user"]
    for slot in housing:
        if slot.key not in named and (
            slot.key == BARE or (slot.side and slot.side not in {each.side for each in given})
        ):
            slot.become("housing_code")
            given.append(slot)
    spare = [slot for slot in housing if slot.key not in named] or housing
    spare = spare or [
        slot
        for slot in free
        if slot.key in LABELS and slot.content.kind == "housing_code" and not layout.having("housing_code")
    ]
    spare = spare or layout.having("system_number")[:1] * all(
        slot.content.kind != "words" or not slot.content.kinds["housing_code"]
        for slot in layout.having("housing_code")
    )
    if not given and spare and spare[0].content.kind in CODE.groupindex:
        best = min(
            spare,
            key=lambda slot: (
                sum(len(as_text(cell)) for cell in slot.content.sample if has_code(cell))
                / max(1, sum(map(has_code, slot.content.sample)))
            ),
        )
        for slot in spare:
            if slot is best or slug(slot.heading.own) == slug(best.heading.own):
                slot.become("housing_code")
                given.append(slot)
    for slot in free:
        if (
            slot.key == "housing_code"
            and given
            and slot not in given
            and (slot.content.kind or slot.side in {each.side for each in given})
        ) or (slot.key == "system_number" and slot.content.kind and not slot.content.kinds["system_number"]):
            slot.key = REMARK
        elif slot.key in JOINED and not slot.meaning.exact and slot.content.kind == "figure":
            slot.key = REMOVAL


def _situations(layout: Layout, free: list[Slot]) -> None:
    """A column of situation words is that. A remark that holds one here and there is not."""
    for slot in free:
        if slot.key == "variant" and slug(slot.heading.text) == "soort" and slot.content.kind == "words":
            known = " ".join(VARIANTS.values()).split()
            slot.key = (
                slot.key if any(slug(as_text(cell)) in known for cell in slot.content.counts) else REMARK
            )
    found = [
        slot
        for slot in free
        if slot.key not in ("situation", "id")
        and slot.key not in CLAIMED
        and slot.content.kind == "situation"
    ]
    for slot in found:
        if any(each.content.kind or each.by == "user" for each in layout.having("situation")):
            break
        texts = list(map(as_text, slot.content.sample))
        if slot.key in ("house", "farm") and slot.content.kinds["situation"] < slot.content.kinds.total():
            continue
        if all(texts) or (texts[0] and slot.key != REMARK and slot.heading.text):
            for empty in layout.having("situation"):
                empty.key = OTHER
            slot.become("situation")
        else:
            layout.doubt(
                msg(
                    "The column '{header}' names a situation on some lines, and is not used.",
                    header=slot.heading.label,
                ),
                slot,
                "situation",
            )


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
                msg("the figures under '{header}' may be animals, kilograms or years", header=header),
                slot,
                *keys,
            )
        elif slot.content.kind:
            layout.doubt(
                msg("The column '{header}' names a situation, and is not used.", header=header),
                slot,
                "situation",
            )


def layout_of(block: Block, choices: Choices, path: Path) -> Layout:
    """The key of each column, and the situation that its header names."""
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
    if {"verdict", "claimed_factor"} <= {
        each.text for each in block.headings
    }:  # a table of verdicts, read again
        for slot in free:
            slot.key = OTHER if slot.heading.text in ("factor", "total_kg") else slot.key
    _codes(layout, free)
    _situations(layout, free)
    _bare(layout)
    amounts.tell_apart(layout, free)
    for slot in free:
        taken = {slot.key, f"{slot.side}.{slot.key}"} & set(chosen.values())
        if taken and slot.key not in JOINED:
            slot.key = OTHER
    amounts.doubt_unread(layout)
    return layout
