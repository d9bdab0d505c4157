"""The figures in total rows, and the lines that each sums."""

import re
from collections.abc import Sequence
from decimal import Decimal

from stalfactor.applications import applicant_words
from stalfactor.applications.block_rows import Aside, Part
from stalfactor.applications.cell_contents import codes_in, rough
from stalfactor.applications.claim_columns import BY_KEY
from stalfactor.applications.totals_in_text import amount_in
from stalfactor.errors import InputError
from stalfactor.messages import Notice, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import StatedTotal
from stalfactor.tables import special_rows
from stalfactor.tables.cells import is_missing, slug
from stalfactor.tables.columns import rows_named

_RISE = re.compile(
    r"toename|increase|stijgt|neemt_(?:\w+_)?toe(?:_|$)|"
    r"(?:t_o_v|tov|opzichte_van)_(?:de_)?(?:vergun|refer|bestaan|huidig)"
)
_FALL = re.compile(r"afname|decrease|daalt|neemt_(?:\w+_)?af(?:_|$)")
_OTHER_DIFFERENCE = re.compile(r"pct|procent|stal|house|max|plafond|sald|geur|stof|bbt|beh|mol|dieren")
_CLOSE = Decimal("0.005")  # enough to tell which lines are meant; the check compares exactly


def _figures(part: Part, aside: Aside) -> dict[str, Decimal]:
    figures = {}
    for key, cell in aside.figures.items():
        try:
            if not is_missing(cell) and any(map(str.isdigit, str(cell))):
                part.table.columns.setdefault(key, BY_KEY[key])
                figures[key] = Decimal(part.table.parser(key)(cell))
        except InputError as error:
            part.table.tell(
                notice("total_not_checked", "The total is not checked: {problem}.", problem=error.problem),
                [aside.line],
                doubt=True,
            )
    return figures


def _stated(claim: Claim, key: str) -> Decimal:
    if key == "places":
        return claim.places or Decimal(0)
    return (
        claim.claimed_kg
        if claim.claimed_kg is not None
        else (claim.places or Decimal(0)) * (claim.claimed_factor or 0)
    )


def fits(claims: Sequence[Claim], lines: list[int], key: str, value: Decimal) -> bool:
    """Whether some lines state about this sum."""
    return abs(sum(_stated(claims[line], key) for line in lines) - value) <= (
        0 if key == "places" else _CLOSE * value
    )


def _by_species(claims: Sequence[Claim], lines: list[int]) -> list[list[int]]:
    """Some lines by their kind of animal and by their category: D, D1 and D1.1."""
    groups: dict[str, list[int]] = {}
    for line in lines:
        for _, code in codes_in(claims[line].housing_code)[:1]:
            parts = code.split(".")
            for name in {parts[0].rstrip("0123456789"), parts[0], ".".join(parts[:2])}:
                groups.setdefault(name, []).append(line)
    return [groups[name] for name in sorted(groups)]


def _candidates(
    aside: Aside, claims: Sequence[Claim], recent: list[int], sheet: list[int]
) -> list[list[int]]:
    """The sets of lines that a total may sum, the likeliest first. `recent` follow the previous total."""
    text = aside.text
    situation = (
        applicant_words.split_situation(text)[0]
        if applicant_words.is_firm(text) or not applicant_words.HOUSE.search(text)
        else ""
    )
    if situation and not any(claims[line].situation == situation for line in sheet):
        return []
    last = claims[(recent or sheet)[-1]]
    same = [line for line in sheet if claims[line].situation == (situation or last.situation)]
    farm = [line for line in same if claims[line].farm == last.farm]
    house = [line for line in farm if claims[line].house == last.house]
    members = set(same)
    run = [line for line in recent if line in members]
    if aside.kind == "summary":
        return [same, farm]
    if codes := {code for _, code in codes_in(text)}:
        return [
            [line for line in each if codes & {code for _, code in codes_in(claims[line].housing_code)}]
            for each in (farm, run)
        ]
    if (
        applicant_words.HOUSE.search(text)
        or applicant_words.ANIMALS.search(text)
        or "sub" in slug(text)
        or not special_rows.TOTAL.search(slug(text))
    ):
        return [
            run,
            house,
            farm,
            same,
            *(_by_species(claims, farm) if applicant_words.ANIMALS.search(text) else ()),
        ]
    return [farm, same, run, house] if situation else [farm, run, same, house, sheet]


def take_title_totals(parts: Sequence[Part]) -> None:
    """A total among the titles of a sheet's only table is one of its totals."""
    for part in parts if len(parts) == 1 else ():
        block = part.layout.block
        amounts = {line: amount for line, row in block.titles if (amount := amount_in(row)) is not None}
        part.asides += [
            Aside(0, line, special_rows.wording(row), "total", {"claimed_kg": amounts[line]})
            for line, row in block.titles
            if line in amounts
        ]
        block.titles = [title for title in block.titles if title[0] not in amounts]


def stated_totals(
    parts: Sequence[tuple[Part, list[int | None]]], claims: Sequence[Claim]
) -> list[StatedTotal]:
    """The totals of one sheet. With each part come the indices of its lines among the claims."""
    totals: list[StatedTotal] = []
    seen: dict[str, list[int]] = {}
    for part, indices in parts:
        sheet, start = seen.setdefault(part.side, []), 0
        for aside in sorted(
            (each for each in part.asides if each.kind in ("total", "summary")), key=lambda each: each.before
        ):
            span = aside.covers or range(start, aside.before)
            recent = [index for index in indices[span.start : span.stop] if index is not None]
            left_out = aside.before and indices[aside.before - 1] is None
            if aside.covers:
                candidates = [recent]
            else:
                sheet += recent
                start = aside.before
                # A total above all lines sums those under it. Far up, only the latest lines are searched.
                below = [index for index in indices if index is not None] if not sheet else []
                scope = below or (
                    sheet if len(totals) < 200 or not recent else sheet[-max(1_000, len(recent)) :]
                )
                candidates = _candidates(aside, claims, recent, scope) if scope and not left_out else []
                if not recent and sheet and (after := _following(part, aside, indices)):
                    candidates.append(after)
            candidates, figures = [each for each in candidates if each], _figures(part, aside)
            absent = not recent and not any(figures.values()) and applicant_words.ANIMALS.search(aside.text)
            if not candidates or not figures or absent:
                part.table.tell(
                    notice("text_unused", "Not used: {text}", text=aside.text or "…"), [aside.line]
                )
                continue
            lines = max(
                candidates, key=lambda each: sum(fits(claims, each, *figure) for figure in figures.items())
            )
            place = Text.said(rows_named(part.table.grid, [aside.line]))
            totals += [
                StatedTotal(place=place, key=key, value=value, lines=lines) for key, value in figures.items()
            ]
        sheet += [index for index in indices[start:] if index is not None]
    return totals


def check_differences(parts: Sequence[Part], claims: Sequence[Claim]) -> None:
    """A difference under the last line is held against what the lines of one farm claim."""
    stated = [
        (part, aside, value)
        for part in parts
        for aside in part.asides
        if aside.kind == "figures"
        and aside.before == len(part.table.lines)
        and (value := rough(aside.figures.get("claimed_kg", ""))) is not None
        and applicant_words.DIFFERENCE.search(slug(aside.text))
        and not _OTHER_DIFFERENCE.search(slug(aside.text))
    ]
    for part, aside, value in stated if len(stated) == 1 else ():
        if text := wrong_difference(aside.text, aside.text, value, claims):
            part.table.tell(text, [aside.line], doubt=True)


def wrong_difference(
    label: str, shown: str, value: float, claims: Sequence[Claim], *, at_most: bool = False
) -> Notice | None:
    """The finding on a difference that is not the one which the lines of one farm claim."""
    if len({each.situation for each in claims}) < 2 or len({each.farm for each in claims}) > 1:
        return None
    if any(each.problems or (each.claimed_kg is None and each.claimed_factor is None) for each in claims):
        return None
    rise = sum(_stated(each, "claimed_kg") * (1 if each.situation == "requested" else -1) for each in claims)
    up, down = (bool(pattern.search(slug(label))) for pattern in (_RISE, _FALL))
    # A mere 'difference' may be taken either way round.
    readings = [value] if up > down else [-abs(value)] if down else [value, -value]
    readings += [value] if "toename" in slug(label) else []
    readings += [min(value, float(rise))] if at_most else []
    if any(abs(each - float(rise)) <= 1 + len(claims) / 20 for each in readings):
        return None
    return notice(
        "stated_difference_differs",
        "'{text}' does not follow from the lines: they claim {kg} kg for requested less permitted.",
        text=shown,
        kg=Decimal(f"{rise:.1f}"),
    )


def _following(part: Part, aside: Aside, indices: list[int | None]) -> list[int]:
    """The lines between a total and the next."""
    stop = min(
        (each.before for each in part.asides if each.kind == "total" and each.before > aside.before),
        default=len(indices),
    )
    return [index for index in indices[aside.before : stop] if index is not None]
