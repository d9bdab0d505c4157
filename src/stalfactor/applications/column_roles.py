"""What each column of a block is, proposed from its header, its cells and the arithmetic."""

from itertools import permutations

from stalfactor.applications import word_lists
from stalfactor.applications.cell_contents import CODE, is_none, is_product
from stalfactor.applications.claim_columns import BY_KEY, CLAIMED, JOINED, VARIANTS
from stalfactor.applications.column_layout import IGNORE, LABELS, REPEAT, TIMES, Layout, Slot
from stalfactor.applications.header_meanings import (
    AMOUNTS,
    BARE,
    DIFFERENCE,
    EMISSION,
    OTHER,
    REMARK,
    REMOVAL,
    RESULT,
    TOTAL,
    meaning_of,
    says,
)
from stalfactor.applications.ledger import Ledger
from stalfactor.applications.sheet_blocks import Block
from stalfactor.applications.word_lists import SIDES, situation_in, situation_word, unknown, words
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.column_mapping import Choices

_SAMPLE = 200  # lines
_RESULTS = 4  # columns with results, by which a table is known as the output of a check
_MOST_TRIED = 12  # columns of figures, of which every three are multiplied
_ABOVE_ANY_FACTOR = 25  # kg; only tells a column of factors from one of totals


def _holds_codes(slot: Slot) -> bool:
    """Whether its cells start with a code. Under a header for remarks they must be no more than that."""
    fits = CODE.fullmatch if slot.key == REMARK else CODE.match
    texts = [as_text(cell) for cell in slot.sample if not is_none(cell)]
    return slot.kind in CODE.groupindex and 2 * sum(bool(fits(text)) for text in texts) > len(texts)


def _codes(layout: Layout) -> None:
    """A column of codes is that, whatever it is called. But a house can be called A1.2."""
    for slot in layout.free():
        if slot.key in ("techniques", "feed_measures"):
            slot.key = REMOVAL if slot.kind == "figure" and not layout.is_plain else slot.key
        elif slot.key not in (*LABELS, RESULT, "special_decision", "scenario") and _holds_codes(slot):
            slot.become(slot.kind)
        elif slot.key == "system_number" and slot.kind == "words":
            slot.key = REMARK
        elif slot.key == "variant" and slot.kind and not layout.is_plain:
            slot.key = slot.key if any(slug(as_text(cell)) in VARIANTS for cell in slot.sample) else REMARK
    named = layout.having("housing_code")
    coded = [slot for slot in named if slot.kind == "housing_code" or slot.by == "user"]
    if not any(slot.kind for slot in named) and not coded:
        spare = [slot for slot in layout.free() if slot.kind == "housing_code"] or layout.free(
            "system_number"
        )
        coded = [slot for slot in spare if slot.kind and slot.heading.own == spare[0].heading.own]
    for slot in layout.free():
        only_of_its_side = slot.side and slot.side not in {each.side for each in coded}
        described = any(each.key == slot.key and each.kind in JOINED for each in layout.slots)
        if slot in coded:
            slot.become("housing_code")
        elif (slot.key == "housing_code" and coded and not only_of_its_side) or (
            slot.key in JOINED and slot.kind == "words" and described and says("species", slot.heading.own)
        ):
            slot.key = REMARK


def _sorts_twins(layout: Layout, slot: Slot) -> bool:
    """Whether a column alone tells apart lines that have the same house and the same code."""
    lines = list(
        zip(slot.sample, *(each.sample for each in layout.having("house", "housing_code")), strict=True)
    )
    twins = len(set(lines)) - len({line[1:] for line in lines})
    return twins > 1 and all(slot.sample) and not layout.is_plain


def _situations(layout: Layout) -> None:
    """A column of situation words is that. A remark that holds one here and there is not."""
    for slot in layout.free("situation", "", REMARK, "scenario", *LABELS):
        texts = [as_text(cell).casefold() for cell in slot.sample]
        values = set(texts) - {""}
        pair = next((each for each in word_lists.table("pairs").items() if values == set(each)), ())
        named = len(values) if pair else sum(bool(situation_word(text)) for text in values)
        if slot.key == "situation" or not (slot.key or layout.is_plain):
            fits = any(texts[:1]) and 2 * named >= len(values)
        else:
            fits = all(texts) and named == len(values) > 0 and not pair
        fits = fits or (
            not slot.key and slot.kind == "words" and len(values) == 2 and _sorts_twins(layout, slot)
        )
        taken = any(
            each is not slot and (each.kind or each.by == "user") for each in layout.having("situation")
        )
        if fits and not taken:
            for empty in layout.having("situation"):
                empty.key = empty.key if empty is slot else ""
            slot.become("situation")
            layout.pairs = dict(zip(pair, SIDES, strict=False))


def _bare(layout: Layout) -> None:
    """Under a mere 'Vergund' may stand houses, dates, animals or kilograms."""
    bare, places = layout.free(BARE), layout.having("places")
    paired = len(bare) + len(places) == len({each.side for each in (*bare, *places)} - {""}) == 2
    for slot in bare:
        years = all(each is None or 1900 < each < 2100 for each in slot.numbers)
        dated = slot.kind in ("figure", "") and (not slot.whole or (years and layout.is_plain))
        if slot is layout.slots[0] and places and not any(each.side for each in layout.slots[1:]):
            layout.caption, slot.side = slot.heading.text, ""
            slot.become("" if layout.having("house") else "house")
        elif paired and slot.whole:
            slot.become("places")
        elif dated and bare == [slot] and slot.side == "permitted" and not layout.having("permitted"):
            slot.key, slot.side = "permitted", ""
        elif slot.whole and slot.side and len(places) < 2:
            slot.become("places", f"{slot.side}.places", f"{slot.side}.claimed_kg", "permitted")
        else:
            slot.key = ""


def _places(layout: Layout) -> None:
    """Without a header for them, the places are the counts that give the kg, or else the largest."""
    counts = [slot for slot in layout.free("", TOTAL, REMARK, DIFFERENCE) if slot.whole]
    if layout.having("places") or not counts:
        return
    figures = [slot for slot in layout.having("", REMARK, DIFFERENCE, *AMOUNTS) if slot.kind == "figure"][
        :_MOST_TRIED
    ]
    products = [
        (count, factor)
        for total, count, factor in permutations(figures, 3)
        if count in counts and is_product(total.numbers, count.numbers, factor.numbers)
    ]
    # Only a factor of ammonia proves it: pens times the animals in a pen give a product too.
    proven = [count for count, factor in products if factor.key in ("claimed_factor", EMISSION)]
    for slot in proven:
        slot.become("places")
    after = [
        slot
        for slot in counts
        if any(each.heading.index < slot.heading.index for each in layout.having("housing_code"))
    ]
    if not products and len(after) == 2:  # the old and the new count
        for slot in after:
            slot.become("places", "places")
    elif not proven:
        likely = [count for count, _ in products] or counts
        max(likely, key=lambda slot: sum(filter(None, slot.numbers))).become("places", "places")


def _other_pollutants(layout: Layout) -> None:
    """Odour and dust are often named above their first column only."""
    other = False
    for slot in layout.free():
        follows = other and not slot.meaning.pollutant and slot.key in (*AMOUNTS, "")
        other = follows or slot.meaning.pollutant == "other"
        twin = any(each is not slot and each.side == slot.side for each in layout.having(slot.key))
        claimed = layout.gives(slot, *layout.having("claimed_factor"))
        if follows and slot.key and not claimed and (twin or layout.gives(slot, *layout.having(OTHER))):
            slot.key = OTHER


def _amounts(layout: Layout) -> None:
    """Tell factors from totals, where the header does not."""
    for slot in layout.free(EMISSION, TOTAL, ""):
        has = {each.key for each in layout.having(*CLAIMED) if each.side in ("", slot.side)}
        is_factor = any(layout.gives(each, slot) for each in layout.having("claimed_kg", EMISSION, TOTAL, ""))
        is_total = layout.gives(slot, *layout.having("claimed_factor", EMISSION))
        small = 0 < max(filter(None, slot.numbers), default=0) <= _ABOVE_ANY_FACTOR
        if slot.kind != "figure":
            slot.key = ""
        elif slot.key == EMISSION:
            slot.key = "claimed_factor" if is_factor or (small and not is_total) else "claimed_kg"
        elif slot.key == TOTAL:
            slot.key = "claimed_kg" if "claimed_factor" in has else "places" if slot.whole else ""
        elif is_factor and small and "claimed_factor" not in has:
            slot.become("claimed_factor")
        elif is_total and "claimed_kg" not in has:
            slot.become("claimed_kg")


def _name_counts(layout: Layout) -> None:
    """Give several columns of places their situations, where the headers do not."""
    counts, codes = layout.having("places"), layout.having("housing_code")
    if [each.side for each in counts] == [*SIDES, ""]:  # existing, new, and their sum
        rows = zip(*(each.numbers for each in counts), strict=True)
        if all((old or 0) + (added or 0) == (total or 0) for old, added, total in rows):
            counts[1].key, counts[2].side = REPEAT, "requested"
    elif len(counts) == 2 and not any(slot.side for slot in layout.slots if slot.used):
        halves = len(codes) == 2 and codes[0].heading.index < counts[0].heading.index < codes[1].heading.index
        rivals = halves or all(each.strange or each.doubts for each in counts)
        for slot, side in zip(counts, SIDES, strict=True) if rivals else ():
            slot.side, slot.doubts = side, tuple(f"{each}.places" for each in SIDES)


def _sides(layout: Layout) -> None:
    """Situations stand side by side if both are named, or if one is named beside a twin that is not."""
    used = [slot for slot in layout.slots if slot.used]
    named = [slot for slot in used if slot.side]
    twins = [own for key in dict.fromkeys(each.key for each in used) if len(own := layout.having(key)) == 2]
    told = [(left, right) for left, right in twins if left.side != right.side]
    # 'Oude code' and 'Nieuwe code' beside one count are more often those of two lists.
    sure = [each for each in named if each.key == "places" or situation_in(words(each.heading.text)).firm]
    if not sure or (not told and len({slot.side for slot in named}) < 2):
        layout.caption = next((each.heading.group or each.heading.own for each in sure), layout.caption)
        for slot in layout.slots:
            slot.side = ""
        return
    layout.sides = SIDES
    for left, right in twins:
        across = any(
            one.heading.index < right.heading.index and left.heading.index < two.heading.index
            for one, two in told
        )
        if (left, right) in told or (across and not left.side):
            first, second = (left, right) if (left, right) in told else told[0]
            flipped = first.side == "requested" or second.side == "permitted"
            left.side, right.side = SIDES[::-1] if flipped else SIDES
    claims_differ = len({each.side for each in layout.having(*CLAIMED)} - {""}) == 2
    for slot in layout.free("techniques", "feed_measures") if claims_differ else ():
        if slot.kind and not slot.side:
            slot.doubts = (slot.key, *(f"{side}.{slot.key}" for side in SIDES))
    for slot in layout.free("places") if len(layout.having("places")) > 2 else ():
        slot.key = slot.key if slot.side else ""


def _preference(slot: Slot) -> tuple[bool | int, ...]:
    """Today's code goes before the Rav's, a bare code before a described one, and a known header first."""
    texts = [as_text(cell) for cell in slot.sample] if slot.key == "housing_code" else []
    today, strange = any(text[:1] == "H" for text in texts), len(slot.strange) * (slot.key == "places")
    return (
        slot.by == "user",
        slot.kind == "figure" if slot.key == "places" else bool(slot.kind),
        today,
        -sum(map(len, texts)),
        -strange,
        slot.meaning.rank,
    )


def _rivals(layout: Layout) -> None:
    """Of several columns for one field, one is read. The others repeat it, lead up to it, or are unused."""
    all_seen = len(layout.block.coded) <= _SAMPLE
    for key, side in dict.fromkeys((each.key, each.side) for each in layout.slots if each.used):
        rivals = [slot for slot in layout.having(key) if slot.side == side]
        best = max(rivals, key=_preference)
        for slot in (each for each in rivals if each is not best and key not in JOINED):
            fewer = all(
                (own or 0) <= (other or 0) for own, other in zip(slot.numbers, best.numbers, strict=True)
            )
            second = _preference(slot) < _preference(best)
            present = (
                key == "places"
                and slot.kind == "figure"
                and second
                and fewer
                and not unknown(slot.strange, "present")
            )
            if all_seen and (slot.sample == best.sample or present):
                slot.key = REPEAT
            elif key in CLAIMED and second and not says("per_group", slot.heading.own):
                slot.key = OTHER
            else:
                slot.key = REMARK if key == "housing_code" else ""


def layout_of(block: Block, choices: Choices, ledger: Ledger) -> Layout:
    """The key of each column, and the situation that it holds for."""
    rows = [block.sheet.rows[at] for at in (block.coded or block.body)[:_SAMPLE]]
    mapped, slots = choices.among(block.headings), []
    for heading in block.headings:
        meaning = meaning_of(heading)
        sample = [row[heading.index] if heading.index < len(row) else "" for row in rows]
        slots.append(slot := Slot(heading, sample, meaning, meaning.key, meaning.situation))
        said = mapped[heading.index] or IGNORE if heading.index in mapped else ""
        side, _, key = ledger.answers.get(slot.id, said).rpartition(".")
        if key in (*BY_KEY, TIMES, IGNORE):
            slot.key, slot.by = key, "user"
            slot.side = side or (slot.side if meaning.key != BARE else "")
    layout = Layout(block, slots)
    # A table of verdicts that is read again has the recomputed figures beside the claimed ones.
    ours = len(layout.having(RESULT)) >= _RESULTS
    for slot in layout.free():
        if slot.key == RESULT or (ours and slot.heading.text in ("factor", "total_kg")):
            slot.key = RESULT if ours else OTHER
    for step in (
        _codes,
        _situations,
        _bare,
        _places,
        _other_pollutants,
        _amounts,
        _name_counts,
        _sides,
        _rivals,
    ):
        step(layout)
    for slot in layout.having(DIFFERENCE):
        slot.key = OTHER if layout.sides == SIDES else ""
    for slot in layout.free("places"):
        if (
            slot.strange
        ):  # the arithmetic shows what the applicant counted with, and not that those are places
            slot.doubts = slot.doubts or (slot.read_as,)
    return layout
