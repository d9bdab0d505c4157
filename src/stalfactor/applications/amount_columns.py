"""Which columns of figures hold the claim, and which hold odour, dust or something else."""

import re

from stalfactor.applications.applicant_words import CHANGE, HOUSE
from stalfactor.applications.claim_columns import CLAIMED
from stalfactor.applications.column_layout import Layout, Slot
from stalfactor.applications.header_meanings import EMISSION, FOREIGN, OTHER, TOTAL
from stalfactor.messages import notice
from stalfactor.tables.cells import as_text, slug

_ABOVE_ANY_FACTOR = 25  # kg; only tells a column of factors from one of totals
_MANY_PLACES = 50
_THROUGHPUT = re.compile(
    r"^(?!.*(?:plaats|place|gemiddeld|gem_)).*(?:(?:per|dieren)_(?:jaar|jr|year)|afgelever|opgeleg)"
)
_DEDUCTION = re.compile(
    r"netto|(?:^|_)net(?:_|$)|gehanteerd|toegepast|korting|aftrek|correctie|effectie|deduct"
)
_MUTATION = re.compile(r"(?:_?(?:mutatie|verschil|toename|afname|aantal|dieren|dierplaatsen|plaatsen))+")
_NORM = re.compile(r"(?:(?:nh3|ammoniak|rav|emissie)_?)*norm(?:_(?:nh3|kg|per|dier|dierplaats|jaar|jr))*")
_EACH = re.compile(r"(?:per |/ ?)(?:stal|gebouw|house|unit|eenheid)", re.IGNORECASE)
_HOUSES = re.compile(r"stallen|gebouwen|houses|units|eenheden")


def _is_total(layout: Layout, slot: Slot, *keys: str) -> bool:
    """Whether a column is the places times a column with one of some keys."""
    factors = [each for each in layout.having(*keys) if each is not slot]
    return any(
        slot.content.is_product(places.content, factor.content)
        for places in layout.having("places")
        for factor in factors
    )


def _emission(layout: Layout, slot: Slot) -> None:
    """Tell a factor from a total, where the header does not."""
    places = layout.having("places")
    numbers = [number for number in slot.content.numbers if number]
    totals = [each for each in layout.having("claimed_kg", EMISSION, TOTAL) if each is not slot]
    factors = [each for each in layout.having("claimed_factor") if each.side in ("", slot.side)]
    if any(each.content.same(slot.content) for each in factors) or any(
        total.content.is_product(each.content, slot.content) for total in totals for each in places
    ):
        slot.key = "claimed_factor"
    elif (
        not numbers or _is_total(layout, slot, "claimed_factor", EMISSION) or max(numbers) > _ABOVE_ANY_FACTOR
    ):
        slot.key = "claimed_kg"
    elif (
        any((number or 0) >= _MANY_PLACES for each in places for number in each.content.numbers)
        and not factors
    ):
        slot.key = "claimed_factor"
    elif factors and not totals:
        slot.key = "claimed_kg"
    else:
        problem = notice(
            "factors_or_totals", "the column '{header}' may hold factors or totals", header=slot.heading.label
        )
        layout.ask(problem, slot, "claimed_factor", "claimed_kg")


def _by_arithmetic(layout: Layout, free: list[Slot]) -> None:
    """The column that gives the total when it is multiplied by the factor holds the places."""
    if layout.having("places"):
        return
    fitting = [
        slot
        for slot in free
        if slot.key in ("", TOTAL)
        and slot.content.whole
        and any(
            total.content.is_product(slot.content, factor.content)
            for factor in layout.having("claimed_factor")
            for total in layout.having("claimed_kg", EMISSION, TOTAL)
            if total is not slot
        )
    ]
    if len(fitting) == 1:
        fitting[0].become("places")


def _norm(layout: Layout, slot: Slot) -> None:
    """'Norm' is said of the listed factor, and of the maximum value. It is the claim if it gives the kg."""
    totals = layout.having("claimed_kg", TOTAL)
    if any(
        each.content.is_product(places.content, slot.content)
        for each in totals
        for places in layout.having("places")
    ):
        slot.become("claimed_factor")
    elif not layout.having(*CLAIMED):
        text = notice(
            "no_claim_column",
            "No claim was found, and the figures under '{header}' are not used.",
            header=slot.heading.label,
        )
        layout.doubt(text, slot, "claimed_factor")


def tell_apart(layout: Layout, free: list[Slot]) -> None:
    """Keep odour and dust apart from ammonia, also where only their first column says so."""
    _by_arithmetic(layout, free)
    latest = ""  # the pollutant of the columns to the left
    for slot in free:
        if slot.key == OTHER and slot.meaning.pollutant == "other":
            latest = "other"
        elif slot.meaning.pollutant or slot.key in ("housing_code", "places"):
            latest = ""
        elif (
            latest
            and slot.key in (*CLAIMED, EMISSION, TOTAL)
            and not _is_total(layout, slot, "claimed_factor")
        ):
            earlier = [
                each for each in layout.having(slot.key) if each is not slot and each.side == slot.side
            ]
            if earlier or _is_total(layout, slot, OTHER):
                slot.key = OTHER
            elif slot.key == TOTAL:
                slot.key = FOREIGN
    for slot in layout.having(EMISSION):
        if slot.content.kind in ("figure", ""):
            _emission(layout, slot)
        elif any(as_text(cell)[:1].isdigit() for cell in slot.content.sample):
            text = notice(
                "column_not_only_figures",
                "The column '{header}' holds more than figures, and is not used.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "claimed_factor", "claimed_kg")
    for slot in free if not layout.having("claimed_factor") else ():
        if slot.key == OTHER and slot.content.kind == "figure" and _NORM.fullmatch(slug(slot.heading.own)):
            _norm(layout, slot)
    for slot in layout.having(TOTAL):
        if any(slot.content.same(each.content) for each in layout.having("places")) and not _is_total(
            layout, slot, "claimed_factor"
        ):
            slot.key = FOREIGN if layout.having("claimed_factor") else OTHER
        else:
            slot.key = "claimed_kg" if layout.having("claimed_factor") else FOREIGN
    for slot in free:
        if not slot.key and slot.content.kind == "figure":
            if (
                not layout.having("claimed_kg")
                and _is_total(layout, slot, "claimed_factor")
                and not any(slot.content.same(each.content) for each in layout.having("places"))
            ):
                slot.become("claimed_kg")
            elif (
                not slot.heading.text
                and not _is_total(layout, slot, "claimed_factor", OTHER)
                and any(each.used for each in layout.slots[: slot.heading.index])
            ):
                slot.key = FOREIGN


def doubt_unread(layout: Layout) -> None:
    """Say which figures are not used although they may be the claim."""
    for slot in layout.having("places"):
        if slot.by != "user" and _THROUGHPUT.search(slug(slot.heading.own)):
            text = notice(
                "places_may_be_yearly",
                "'{header}' is read as the places, but may count the animals of a whole year.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "places")
            slot.key = "places"
        for units in layout.having(OTHER) if slot.by != "user" and _EACH.search(slot.heading.own) else ():
            several = any((number or 0) > 1 for number in units.content.numbers)
            if several and units.by != "user" and _HOUSES.search(slug(units.heading.own)):
                text = notice(
                    "places_not_multiplied",
                    "'{header}' is read as all places of its line, and is not multiplied by '{other}'.",
                    header=slot.heading.label,
                    other=units.heading.label,
                )
                layout.doubt(text, slot, "places")
                slot.key = "places"
    for slot in layout.having(FOREIGN):
        # Dust is given in grams, and often without its name.
        dust = slot.meaning.key == FOREIGN and not slot.meaning.pollutant and layout.having("claimed_factor")
        if slot.content.kind == "figure" and not dust:
            text = notice(
                "unclear_figures_unused",
                "The figures under '{header}' are not used: it is unclear what they are, or their unit is "
                "not kg of ammonia a year.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "claimed_factor", "claimed_kg")
    for slot in layout.having("") if not layout.having(*CLAIMED) else ():
        if slot.content.kind == "figure":
            text = notice(
                "no_claim_column",
                "No claim was found, and the figures under '{header}' are not used.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "claimed_factor", "claimed_kg")
    for slot in layout.having(""):
        if slot.content.kind == "figure" and _may_be_net(slot, layout.having("claimed_factor", "claimed_kg")):
            text = notice(
                "possible_deduction_unused",
                "The figures under '{header}' may lower the claim, and are not used.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, *CLAIMED)
    for slot in layout.having("", OTHER) if len(places := layout.having("places")) == 1 else ():
        name = slug(slot.heading.text)
        if not slot.content.whole or slot.by == "user" or (slot.key and not _MUTATION.fullmatch(name)):
            continue
        if CHANGE.search(name) and re.search("jaar|datum|year|date", name):
            text = notice(
                "possible_extension_unused",
                "The column '{header}' may date an extension, and is not used.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "built")
        elif slot.key or (not HOUSE.fullmatch(slot.heading.own) and _may_be_places(slot, places[0])):
            text = notice(
                "possible_animals_unused",
                "The figures under '{header}' may be animals too, and are not used.",
                header=slot.heading.label,
            )
            layout.doubt(text, slot, "requested.places", "permitted.places")


def _may_be_net(slot: Slot, claims: list[Slot]) -> bool:
    """Whether a column speaks of a deduction, or is a claim on some lines and less on the others."""
    for claim in claims:
        rows = zip(slot.content.numbers, claim.content.numbers, strict=True)
        pairs = [(own, other) for own, other in rows if own and other]
        lower = sum(own < other for own, other in pairs)
        same = sum(own == other for own, other in pairs)
        if lower and same and lower + same == len(pairs) and slot.heading.index > claim.heading.index:
            return True
    return any(slot.content.numbers) and bool(_DEDUCTION.search(slug(slot.heading.text)))


def _may_be_places(slot: Slot, places: Slot) -> bool:
    """Whether a column speaks of a change or a year, or has the same counts as the places on some lines."""
    pairs = [pair for pair in zip(slot.content.numbers, places.content.numbers, strict=True) if any(pair)]
    same = sum(own == other and (own or 0) >= _MANY_PLACES for own, other in pairs)
    name = slug(slot.heading.text)
    return (
        bool(slot.side or CHANGE.search(name) or re.fullmatch(r"20\d\d", name))
        or 0 < same < len(pairs) <= 4 * same
    )
