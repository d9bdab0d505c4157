"""Finding the tables of claims in a file, and reporting the sheets and tables that are not used."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor import limits
from stalfactor.applications import applicant_words, line_situations, sheet_situations
from stalfactor.applications.block_rows import Aside, Part, part_of
from stalfactor.applications.captions import Captions, name_farms
from stalfactor.applications.cell_contents import codes_in, has_code, is_value, rough
from stalfactor.applications.claim_columns import BY_KEY, CLAIMED, COLUMNS, MAPPABLE, UnclearError
from stalfactor.applications.column_layout import Layout
from stalfactor.applications.column_recognition import layout_of
from stalfactor.applications.header_meanings import BARE, FOREIGN, OTHER, TOTAL, meaning_of, spans
from stalfactor.applications.line_situations import LEFT_OUT
from stalfactor.applications.side_by_side import arrange
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.schemas.reading import Remark
from stalfactor.tables.blocks import blocks, opened
from stalfactor.tables.cells import as_text, is_figure, slug
from stalfactor.tables.column_mapping import Choices
from stalfactor.tables.columns import NUMERIC, remark, rows_named
from stalfactor.tables.grids import Grid, TableOptions, grids
from stalfactor.tables.headers import Heading, Vocabulary
from stalfactor.tables.special_rows import wording
from stalfactor.tables.table_reader import missing_column, refuse_near_misses

_REQUIRED = [column for column in COLUMNS if column.required]


@dataclass
class Found:
    """What has been understood of a file so far."""

    path: Path
    layouts: list[Layout] = field(default_factory=list)
    sheets: list[list[Part]] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    passed: list[Layout] = field(default_factory=list)  # the tables without claims, which may sum them up


def _vocabulary(choices: Choices) -> Vocabulary:
    def key(heading: Heading) -> str | None:
        meaning = meaning_of(heading)
        own = choices.key(heading) or meaning.key
        return f"{meaning.situation}.{own}" if own and len(heading.own.split()) < 12 else None

    return Vocabulary(key, spans, is_value, opening=tuple(column.key for column in _REQUIRED))


def _layouts(path: Path, options: TableOptions, choices: Choices) -> list[list[Layout]]:
    """The blocks of each sheet, or of the text as its likeliest delimiter splits it."""
    vocabulary = _vocabulary(choices)
    sources = [opened(grid, vocabulary, path) for grid in grids(path, options)]
    if not sources[0].grid.sheet:
        sources = [
            max(
                sources,
                key=lambda each: (
                    vocabulary.known(each.header.headings),
                    each.grid.delimiter != " " and len(each.header.headings),
                ),
            )
        ]
    return [
        [
            layout_of(block, choices, path)
            for block in blocks(source, vocabulary, path, limits.CLAIM_LINES, several=True)
        ]
        for source in sources
    ]


def _holds_claims(layout: Layout) -> bool:
    counts = layout.having("places") or (layout.questions and layout.having(BARE))
    return bool(layout.having("housing_code") and counts) and not layout.repeats


def _animals(layout: Layout) -> Counter[tuple[object, ...]]:
    """The pairs of a code and a count in a table."""
    stores = layout.block.stores
    return Counter(
        (codes_in(as_text(code))[0], rough(count))
        for codes in layout.having("housing_code")
        for places in layout.having("places")
        for code, count in zip(stores[codes.heading.index], stores[places.heading.index], strict=True)
        if has_code(code)
    )


def _mark_repeats(layouts: list[Layout]) -> None:
    """A table for odour, dust or maximum values is no second set of animals, if another has all its lines."""
    tables = [layout for layout in layouts if _holds_claims(layout)]
    others = [
        layout
        for layout in tables
        if not layout.having(*CLAIMED)
        and any(slot.content.kind == "figure" and slot.by != "user" for slot in layout.having(OTHER))
    ]
    claimed: Counter[tuple[object, ...]] = Counter()
    for layout in tables if others else ():
        claimed.update(_animals(layout) if layout.having(*CLAIMED) else ())
    for layout in others:
        own = _animals(layout)
        layout.repeats = bool(own) and all(count <= claimed[pair] for pair, count in own.items())


def _compares_emissions(layout: Layout) -> bool:
    """Whether the rows of a table are ammonia, odour or dust, and not animals."""
    labels = (wording(layout.block.row(index)) for index in range(len(layout.block.lines)))
    return bool(layout.block.lines) and all(
        applicant_words.substance(label) and not applicant_words.ANIMALS.search(label) for label in labels
    )


def _may_hold_claims(layout: Layout) -> bool:
    """Whether a table that lacks a required column has codes with a count of something, or animals."""
    if layout.repeats:
        return False
    counts = any(
        slot.content.whole and slot.meaning.key in ("", BARE, TOTAL, FOREIGN) for slot in layout.slots
    )
    coded = any(slot.content.kind == "housing_code" for slot in layout.slots)
    first = [cell for _, row in layout.block.header for cell in row]  # a line, where there is no header
    if any(map(has_code, first)) and sum(map(is_figure, first)) > 1:
        return True
    if not coded and _compares_emissions(layout):
        return False
    name = applicant_words.situation_of_caption(layout.block.grid.sheet)
    figures = any(slot.content.kind == "figure" for slot in layout.slots)
    return (coded and counts) or (
        figures and bool(name or (layout.having("places") and not layout.having("situation")))
    )


def _lacking(layout: Layout) -> InputError:
    block = layout.block
    column = next(column for column in _REQUIRED if not layout.having(column.key))
    error = missing_column(column, block.headings, block.grid.sheet, layout.path)
    for store in block.stores[:2]:
        texts = [*map(as_text, store[:50]), *(as_text(row[0]) for _, row in (*block.titles, *block.header))]
        if {meaning_of(Heading(0, text, text)).key for text in texts} >= {each.key for each in _REQUIRED}:
            problem = notice(
                "transposed_claims", "the headers stand under each other, and must stand side by side"
            )
            remedy = msg("Copy the table and paste it transposed, so that each housing system has a row.")
            return InputError(problem, remedy, place=block.grid.sheet, file=layout.path)
    return UnclearError.of(error)


def _passed_over(found: Found, layout: Layout, whole_sheet: bool) -> None:
    block = layout.block
    if not block.header:
        return
    place = (
        block.grid.sheet
        if whole_sheet
        else rows_named(block.grid, [line for line, _ in (*block.titles, *block.header)] + block.lines)
    )
    text = (
        notice("sheet_without_claims", "This sheet is not used: it holds no claims.")
        if whole_sheet
        else notice("table_without_claims", "This table is not used: it holds no claims.")
    )
    if layout.repeats:
        text = notice(
            "repeated_table_unused",
            "Not used: it repeats the lines of another table, without a claim on ammonia.",
        )
    doubt = not _holds_claims(layout) and _may_hold_claims(layout)
    if doubt:
        error = _lacking(layout)
        text = notice(
            "possible_claims_unused",
            "Not used, though it may hold claims: {problem}. {remedy}",
            problem=error.problem,
            remedy=error.remedy,
        )
    found.remarks.append(remark(text, place, doubt=doubt))


def _parts(found: Found, layouts: list[Layout], said: dict[str, str], options: TableOptions) -> list[Part]:
    sheet, parts = Captions(layouts[0].block.grid.sheet, said, found.path), []
    for layout in layouts:
        if not _holds_claims(layout):
            _passed_over(found, layout, whole_sheet=False)
            last = layout.block.lines[-1:]  # may be the caption of the next table
            sheet.waiting += [Aside(0, line, wording(row)) for line, row in layout.block.titles]
            sheet.waiting += [
                Aside(0, line, wording(layout.block.row(-1)))
                for line in last
                if not any(map(is_value, layout.block.row(-1)))
            ]
            continue
        arrange(layout)
        found.layouts.append(layout)
        if layout.questions:
            raise layout.questions[0]
        absent = [name for column in COLUMNS if not layout.having(column.key) for name in column.spellings()]
        refuse_near_misses(
            [slot.heading.text for slot in layout.having("") if slot.meaning.key != OTHER], absent, found.path
        )
        waiting = sheet.waiting
        for side in layout.sides or [""]:
            sheet.waiting = waiting
            parts.append(part_of(layout, side, options))
            sheet.follow(parts[-1])
    sheet.close(parts, at_end=parts[-1].layout is layouts[-1])
    name_farms(parts)
    numbers = [
        store
        for part in parts
        for key, store in part.table.cells.items()
        if key in BY_KEY and BY_KEY[key].kind in NUMERIC
    ]
    for part in parts if 1 < len(parts) < 100 else ():
        part.table.witnesses = numbers
    return parts


def _left_out(found: Found, grid: Grid, said: dict[str, str], others: bool) -> bool:
    if said.get(slug(grid.sheet)) == LEFT_OUT and grid.sheet:
        found.remarks.append(remark(notice("left_out_as_asked", "Left out, as asked."), grid.sheet))
    elif grid.looks.hidden and others and slug(grid.sheet) not in said:
        text = notice(
            "hidden_claims_unused", "This hidden sheet holds claims, and is not used. It may be a situation."
        ).then(line_situations.settle(grid.sheet))
        found.remarks.append(remark(text, grid.sheet, doubt=True))
    else:
        return False
    return True


def understand(found: Found, options: TableOptions) -> None:
    """Find the parts of a file, or ask what is needed to."""
    said, mapping = line_situations.answers(options.columns, found.path)
    choices = Choices.of(mapping, MAPPABLE, found.path)
    sheets = _layouts(found.path, options, choices)
    every = [layout for layouts in sheets for layout in layouts]
    choices.require([heading for layout in every for heading in layout.block.headings], found.path)
    _mark_repeats(every)
    if not any(map(_holds_claims, every)):
        found.layouts = [
            max(
                every,
                key=lambda each: (
                    len(each.having("housing_code", "places")),
                    sum(slot.used for slot in each.slots),
                ),
            )
        ]
        raise _lacking(found.layouts[0])
    filled = [
        layouts for layouts in sheets if any(_holds_claims(each) and each.block.lines for each in layouts)
    ]
    said = sheet_situations.permit_in_force(filled) | said
    found.passed = [
        layout
        for layout in every
        if not any(slot.content.kind == "housing_code" for slot in layout.slots)
        and not layout.block.grid.looks.hidden
        and said.get(slug(layout.block.grid.sheet)) != LEFT_OUT
        and not _holds_claims(layout)
    ]
    visible = any(not layouts[0].block.grid.looks.hidden for layouts in filled)
    for layouts in sheets:
        grid = layouts[0].block.grid
        if not any(layouts is each for each in filled):
            if said.get(slug(grid.sheet)) == LEFT_OUT:
                _left_out(found, grid, said, visible)
            else:
                _passed_over(
                    found,
                    max(layouts, key=lambda each: not _holds_claims(each) and _may_hold_claims(each)),
                    whole_sheet=True,
                )
        elif not _left_out(found, grid, said, visible):
            found.sheets.append(_parts(found, layouts, said, options))
    if options.sheet and (others := [name for name in grid.sheets if name != grid.sheet]):
        found.remarks.append(
            remark(
                notice(
                    "application_sheets_unused",
                    "Sheets that are not used: {sheets}.",
                    sheets=", ".join(others),
                )
            )
        )
    sheet_situations.keep_apart(found.sheets, said, found.path)
