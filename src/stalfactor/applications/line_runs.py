"""What is said of each run of lines: by its own column, its header, the rows around it, or its sheet."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from stalfactor.applications.captions import Caption, caption_of, label_of, label_words, read_gap
from stalfactor.applications.code_descriptions import Described
from stalfactor.applications.ledger import Sheet
from stalfactor.applications.line_rows import Part
from stalfactor.applications.word_lists import Named, has
from stalfactor.law.lookup import Law
from stalfactor.tables.cells import as_text, slug


@dataclass
class _Run:
    """Lines of one part with no other row between them."""

    part: Part
    lines: range
    above: list[int]  # the rows since the line before
    below: list[int]


def _runs(sheet: Sheet, parts: Sequence[Part]) -> Iterator[_Run]:
    owners: dict[int, list[Part]] = {}
    for _, group in itertools.groupby(parts, lambda part: part.layout):
        own = list(group)
        owners |= dict.fromkeys((row for part in own for row in part.covered), own)
    headers = {row for part in parts for row in part.layout.block.header}
    stretches = [list(rows) for _, rows in itertools.groupby(sheet.rows, owners.__contains__)]
    gaps = [[], *([row for row in rows if row not in headers] for rows in stretches), []]
    for above, rows, below in zip(gaps, stretches, gaps[2:], strict=False):
        # An empty row ends a run too.
        ends = [row for row, after in itertools.pairwise([*rows, 0]) if after != row + 1]
        for part in owners.get(rows[0], ()):
            stops = [
                bisect.bisect_left(part.rows, rows[0]),
                *(bisect.bisect_right(part.rows, end) for end in ends),
            ]
            yield from (
                _Run(part, range(*each), above, below) for each in itertools.pairwise(stops) if range(*each)
            )


def _total_label(sheet: Sheet, rows: Sequence[int]) -> Caption:
    """What the first total among some rows says."""
    labels = (label_of(sheet, row)[0] for row in rows)
    return next((caption_of(text) for text in labels if has(label_words(text), "totals")), Caption())


def _names(sheet: Sheet, rows: Sequence[int]) -> bool:
    """Whether one of some rows is no more than the name of a situation."""
    captions = (caption_of(sheet.text(row)) for row in rows)
    return any(each.named.firm and each.is_understood for each in captions)


def _over(said: Caption, new: Caption) -> Caption:
    """Another situation for lines that keep their house and their farm."""
    return replace(new, house=said.house, farm=said.farm)


def _by_header(part: Part, said: Caption) -> Caption:
    heading = next((slot.heading for slot in part.slots if slot.side and slot.key == "places"), None)
    new = caption_of(heading.group or heading.own if heading else part.layout.caption)
    if part.side:
        of_houses = new.of_houses and not (heading and heading.group)
        return _over(said, Caption(Named(part.side, True), new.text or part.side, of_houses=of_houses))
    return _over(said, replace(new, marks=())) if new.named.firm or not said.named.firm else said


def _by_cell(part: Part, text: str, said: Caption) -> Caption:
    slot, new = part.slot("situation"), caption_of(part.layout.pairs.get(text.casefold(), text))
    if not text:
        return (
            Caption(Named("requested", True)) if part.layout.is_plain and not said.named.situation else said
        )
    if not new.named.situation:
        return _over(said, Caption(text=text, marks=(slug(text),), must_ask=True))
    if new.of_houses and slot and slot.by == "content":
        return said if said.named.firm else _over(said, new)
    firm = new.named.firm or new.of_houses or new.named.situation == "requested"
    return _over(
        said, Caption(Named(new.named.situation, firm), text, marks=new.marks, must_ask=bool(new.extra))
    )


def of_sheet(name: str) -> Caption:
    """Sheets belong together if they are named after a situation, a house or animals."""
    said = caption_of(name)
    known = said.named.situation or said.house or has(label_words(name), "animals") or not name
    return said if known else replace(said, marks=(slug(name),))


def captioned(sheet: Sheet, parts: Sequence[Part], law: Law) -> Iterator[tuple[Caption, Part, Sequence[int]]]:
    """Lines by their index in their part."""
    runs, read = list(_runs(sheet, parts)), None
    said = named = of_sheet(sheet.grid.sheet)
    sums_above = any(
        _total_label(
            sheet, [row for row in run.above if row > min(run.part.layout.block.header, default=0)]
        ).text
        for run in runs[:1]
    )
    # Word puts a caption under its table as often as above it.
    unnamed = not any(part.side or part.situations for part in parts) and not named.named.situation
    below = (
        unnamed
        and all(_names(sheet, run.below) for run in runs)
        and not any(_names(sheet, run.above) for run in runs[:1])
    )
    for run in runs:
        part, claim, gap = run.part, run.part.claims[run.lines.start], run.below if below else run.above
        if gap is not read:
            before, read, first = said, gap, Described(law, f"{claim.housing_code} {claim.techniques}")
            said = read_gap(sheet, gap, said, first, sums_above)
            if run is runs[0] and not said.named.firm and named.named.situation:
                said = replace(said, named=named.named, text=named.text, row=0, marks=named.marks)
            lost = before.named.situation and not said.named.situation
            contradicts = (
                len(runs) == 1 and named.named.firm and said.named.situation != named.named.situation
            )
            said = replace(said, must_ask=True) if lost or contradicts or below else said
        own, under = said, Caption() if sums_above else _total_label(sheet, run.below[:1])
        if part.side or part.layout.caption:
            own = _by_header(part, said)
        elif under.named.firm and not (said.named.firm and said.row in run.above):
            own = _over(said, under)
        if not part.situations:
            yield own, part, run.lines
            continue
        picks = defaultdict(list)
        for at in run.lines:
            picks[part.situations[at]].append(at)
        yield from ((_by_cell(part, as_text(cell), own), part, lines) for cell, lines in picks.items())
