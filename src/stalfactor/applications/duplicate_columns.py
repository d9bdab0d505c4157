"""Columns that seem to give the same for one situation, of which one is used."""

import itertools
import re

from stalfactor.applications.applicant_words import is_firm
from stalfactor.applications.cell_contents import codes_in, has_code
from stalfactor.applications.claim_columns import BY_KEY, MAPPABLE, SITUATIONS, UnclearError
from stalfactor.applications.column_layout import LABELS, Layout, Slot
from stalfactor.applications.header_meanings import OLD_CODE, OTHER, REMARK
from stalfactor.messages import notice
from stalfactor.tables.cells import as_text, is_missing, slug
from stalfactor.tables.columns import remark
from stalfactor.tables.table_reader import twin_columns

ANCHORS = ("housing_code", "places")
_LIST = re.compile(r"(?:^|_)(?:rav|ow|or|omgevings(?:wet|regeling)|bijlage_v)(?:_|$|code)")
_PRESENT = re.compile(r"aanwezig|gemiddeld|(?:^|_)gem_|present|average")


def is_recent(slot: Slot) -> bool:
    """Whether a column holds the codes of the Omgevingsregeling."""
    return any(code.startswith("H") for cell in slot.content.sample for _, code in codes_in(as_text(cell)))


def two_lists(layout: Layout) -> None:
    """Of a Rav code and the code of today for one and the same line, that of today is used."""
    codes, places = layout.having("housing_code"), layout.having("places")
    if any(slot.by == "user" for slot in codes):
        return
    for side in dict.fromkeys(slot.side for slot in codes) if len(places) > 1 else [None]:
        pair = [slot for slot in codes if side in (None, slot.side) and slot.content.kind]
        if len(pair) != 2 or is_recent(pair[0]) == is_recent(pair[1]):
            continue
        old, new = sorted(pair, key=is_recent)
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
            text = notice(
                "rav_column_unused",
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


def extension(layout: Layout) -> None:
    """Where 'bestaand' and 'nieuw' add up to a third count, that one is the request."""
    slots = layout.having("places")
    by_side = {slot.side: slot for slot in slots}
    if len(slots) != 3 or len(by_side) != 3 or any(slot.by == "user" for slot in slots):
        return
    old, new, whole = (by_side[side] for side in (*SITUATIONS, ""))
    counts = zip(old.content.numbers, new.content.numbers, whole.content.numbers, strict=True)
    if any(old.content.numbers) and all((a or 0) + (b or 0) == (both or 0) for a, b, both in counts):
        text = notice(
            "added_places_column",
            "'{header}' is read as the request, and '{added}' as what is added.",
            header=whole.heading.label,
            added=new.heading.label,
        )
        layout.remarks.append(remark(text, layout.block.grid.sheet))
        new.key, new.side, whole.side, whole.by = OTHER, "", "requested", "content"


def occupancy(layout: Layout) -> None:
    """Beside the places may stand the animals that are in them. A factor holds for a place."""
    slots = layout.having("places")
    for slot, places in itertools.permutations(slots, 2):
        if slot.side != places.side or slot.by == "user" or not slot.used or not places.used:
            continue
        present, also = (bool(_PRESENT.search(slug(each.heading.own))) for each in (slot, places))
        weaker = places.meaning.rank > slot.meaning.rank or slug(slot.heading.own) == "bezetting"
        reckoned = weaker and any(
            kg.content.is_product(places.content, factor.content)
            for kg in layout.having("claimed_kg")
            for factor in layout.having("claimed_factor")
        )
        counts = list(zip(slot.content.numbers, places.content.numbers, strict=True))
        fewer = all((own or 0) <= (other or 0) for own, other in counts) and any(slot.content.numbers)
        if (present or reckoned) and not also and fewer and not slot.content.same(places.content):
            text = notice(
                "other_animals_unused",
                "'{header}' is read as the places. The animals under '{other}' are not used.",
                header=places.heading.label,
                other=slot.heading.label,
            )
            layout.remarks.append(remark(text, layout.block.grid.sheet))
            slot.key = OTHER


def keep_one(layout: Layout, slots: list[Slot]) -> None:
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
            and is_recent(slot) == is_recent(best)
            and slot.heading.own != best.heading.own
        ):
            slot.key = REMARK  # its codes are held against those of each line
        elif lead or (key == "housing_code" and slot.heading.own != best.heading.own):
            text = notice(
                "differing_column_unused",
                "The column '{header}' differs from '{used}', and is not used.",
                header=slot.heading.label,
                used=best.heading.label,
            )
            layout.doubt(text, slot, key)
            slot.by = "content"
        elif key in ANCHORS and not layout.sides:
            problem = twin_columns([best.heading, slot.heading], BY_KEY[key], layout.path).problem
            layout.ask(
                notice(
                    "twin_columns_without_situation",
                    "{problem}, and no header says for which situation",
                    problem=problem,
                ),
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
