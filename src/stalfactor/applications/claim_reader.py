"""From a table or a document to claims: its grid, a reading of that, and a ledger of every cell."""

from collections.abc import Sequence

from stalfactor import limits
from stalfactor.applications import line_groups, line_looks
from stalfactor.applications.claim_columns import BY_KEY, MAPPABLE, NAMES, UnclearError
from stalfactor.applications.column_layout import Layout
from stalfactor.applications.column_roles import layout_of
from stalfactor.applications.corrections import carry_out
from stalfactor.applications.header_meanings import RESULT, meaning_of
from stalfactor.applications.ledger import Ledger
from stalfactor.applications.line_claims import claims_of, table_of
from stalfactor.applications.line_rows import Part, parts_of
from stalfactor.applications.line_words import account_for_lines
from stalfactor.applications.loose_text import sweep
from stalfactor.applications.open_points import Points
from stalfactor.applications.questions import column_choices, open_questions
from stalfactor.applications.sheet_blocks import blocks_of, header_words, sheets_of
from stalfactor.applications.stated_figures import Figures
from stalfactor.errors import InputError
from stalfactor.law.lookup import Law
from stalfactor.messages import msg, notice
from stalfactor.schemas.claims import Claim
from stalfactor.schemas.reading import ReadColumn, Reading, StatedTotal
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.column_mapping import Choices
from stalfactor.tables.grids import TableOptions
from stalfactor.tables.headers import Heading
from stalfactor.tables.table_reader import missing_column

_OF_SITUATION = ("situation", "situatie")  # --map "situation:WORDS=requested"


def _reading(ledger: Ledger, layouts: Sequence[Layout], totals: Sequence[StatedTotal]) -> Reading:
    columns: dict[tuple[str, str, str], ReadColumn] = {}
    for layout in layouts:
        for slot in (each for each in layout.slots if each.heading.text or each.kind):
            key = slot.read_as
            column = {
                "header": slot.heading.label,
                "key": key,
                "by": slot.by,
                "sheet": layout.block.sheet.grid.sheet,
            }
            examples = [text[:60] for text in map(as_text, slot.sample) if text][:3]
            columns.setdefault(
                (column["sheet"], column["header"], key),
                ReadColumn.model_validate(column | {"examples": examples}),
            )
    used: dict[str, dict[str, None]] = {}
    for each in columns.values():
        used.setdefault(each.key, {})[each.header] = None
    ignored = list(used.pop("", ()))
    answered = (each for each in ledger.subjects.values() if each.answer)
    return Reading(
        file=ledger.path.name,
        used={key: " + ".join(headers) for key, headers in used.items()},
        ignored=ignored,
        remarks=list(dict.fromkeys(ledger.remarks)),
        totals=list(totals),
        columns=list(columns.values()),
        names={key: NAMES.get(key) or column_choices(key.rpartition(".")[2])[0].label for key in used},
        questions=open_questions(ledger),
        answered=[
            each.changed(choices=[one for one in each.choices if each.answer.startswith(one.key)])
            for each in answered
        ],
    )


def _refusal(ledger: Ledger, layouts: Sequence[Layout]) -> InputError:
    """Why a file has no lines."""
    if not any(sheet.rows for sheet in ledger.sheets):
        return InputError(
            notice("file_empty", "the file is empty"), msg("Choose the one with the table."), file=ledger.path
        )
    best = max(layouts, key=lambda each: len({slot.key for slot in each.slots if slot.used}))
    sheet, lacking = best.block.sheet, [key for key in ("housing_code", "places") if not best.having(key)]
    if not lacking:
        problem = notice("no_claim_rows", "the table has no rows")
        return InputError(problem, msg("Add them under the header."), file=ledger.path)
    cause = missing_column(BY_KEY[lacking[0]], best.block.headings, sheet.grid.sheet, ledger.path)
    starts = (
        Heading(0, text, text)
        for row in list(sheet.rows)[:50]
        for text in list(sheet.filled(row).values())[:1]
    )
    turned = {"housing_code", "places"} <= {meaning_of(each).key for each in starts}
    hint = msg("The table seems to have a column for each line. Paste it transposed, with a row for each.")
    error = UnclearError(
        cause.coded_problem, hint if turned else cause.remedy, place=cause.place, file=cause.file
    )
    for slot in best.slots:
        top = (best.block.header or list(sheet.rows))[0]
        place, key = sheet.grid.place(top, slot.heading.index), slot.key if slot.used else "ignore"
        ledger.subject("column", slot.id, place, slot.heading.label, column_choices(), read_as=key)
        sheet.headers[top, slot.heading.index] = slot.id
    error.ledger = ledger
    return error


def _layouts(ledger: Ledger, options: TableOptions, choices: Choices) -> list[Layout]:
    known = header_words(choices)
    ledger.sheets = list(sheets_of(ledger.path, options, known))
    layouts = []
    for sheet in ledger.sheets:
        line_looks.unstrike(sheet, ledger)
        layouts += [layout_of(block, choices, ledger) for block in blocks_of(sheet, known, ledger.path)]
    choices.require([each for layout in layouts for each in layout.block.headings], ledger.path)
    # Rows without a header are read only where no others are.
    headed = [
        each
        for each in layouts
        if each.block.header and each.having("places") and each.having("housing_code")
    ]
    return [each for each in layouts if each.block.header or not headed]


def read_ledger(ledger: Ledger, options: TableOptions, law: Law) -> tuple[list[Claim], Reading]:
    """A claim for every line of a ledger's file, legible or not, and how the file was understood."""
    mapped, columns = {}, {}
    for name, value in options.columns.items():
        key, _, words = name.partition(":")
        if words and slug(key) in _OF_SITUATION:
            mapped[slug(words)] = value
        else:
            columns[name] = value
    layouts = _layouts(ledger, options, Choices.of(columns, MAPPABLE, ledger.path))
    every = [part for layout in layouts for part in parts_of(layout, ledger)]
    read = {part.layout for part in every if part.rows}
    parts = line_looks.without_repeats([part for part in every if part.layout in read])
    if not parts:
        raise _refusal(ledger, layouts)
    count = 0
    for part in parts:
        table = table_of(part, ledger.path, options)
        part.claims = claims_of(part, table, count + 1)
        count += len(part.claims)
        ledger.remarks += table.remarks
    limits.enforce(count, limits.CLAIM_LINES, msg("rows"), msg("Split the file."), ledger.path)
    points = Points(ledger, law, parts)
    ledger.row_subject = points.about_row
    points.enter_corrected_rows()
    line_groups.assign(points, mapped)
    blocks: dict[Layout, list[Part]] = {}
    figures = Figures(points)
    for part in parts:
        blocks.setdefault(part.layout, []).append(part)
    for own in blocks.values():
        account_for_lines(own, figures)
    for part in parts:
        figures.merged_amounts(part)
        figures.total_rows(part)
        line_looks.ask_about_lines(part, points)
    for sheet in ledger.sheets:
        line_looks.ask_struck(sheet, points)
        sweep(
            sheet,
            points.by_sheet[sheet],
            figures,
            any(each.having(RESULT) for each in blocks),
        )
    claims, changed = carry_out(points)
    return claims, _reading(ledger, list(blocks), list(figures.totals(claims, changed)))
