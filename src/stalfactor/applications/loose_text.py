"""Everything that has no role yet. It is cleared for a reason, or else asked about."""

from collections import defaultdict
from collections.abc import Sequence

from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.ledger import BETWEEN, UNUSED, Mark, Sheet, id_of
from stalfactor.applications.line_rows import Part, numbers_columns
from stalfactor.applications.open_points import Points, batches
from stalfactor.applications.stated_figures import CHECKED, SUMMARY, Figures
from stalfactor.applications.word_lists import HARMLESS, has, loose_words, pattern, situation_in, unknown
from stalfactor.language import is_own_sentence
from stalfactor.messages import msg, notice
from stalfactor.tables.cells import is_figure

_KNOWN = Mark("cleared", msg("known to be harmless, such as a date, an address or a source"))
_TITLE = Mark("cleared", msg("a title with no count, animal, house or code in it"))
_OWN = Mark("cleared", msg("written by this program"))
_SENTENCE = 4  # unknown words, beyond which a title may say anything


def _is_known(text: str) -> bool:
    """Whether every word is harmless. The name of one situation is not, unless it heads a summary."""
    found = loose_words(text)
    captions = situation_in(found).firm and BETWEEN not in text
    return not unknown(found, *HARMLESS, *(() if captions else SUMMARY))


def _points_away(text: str) -> bool:
    """Under the lines, words about animals or counts alone say that there are more, or others."""
    found = loose_words(text)
    return has(found, "counts") and not has(found, "ammonia", "tables") and BETWEEN not in text


def _is_title(text: str, plain: bool = False) -> bool:
    """Whether a text speaks of nothing that is counted. Only a script's may be long or hold numbers."""
    found = loose_words(text)
    strange = unknown(found, *HARMLESS)
    if (
        has(strange, "animals", "houses", "weighty", "firm_permitted", "denial", "lapses")
        or codes_in(text)
        or has(found, "counts", "sentence")
    ):
        return False
    return plain or (len(strange) <= _SENTENCE and not any(map(str.isdigit, "".join(strange))))


def _notes(sheet: Sheet, points: Points, plain: bool) -> None:
    looks = sheet.grid.looks
    for row, column, text in looks.notes:
        if _is_known(text) or ((plain or not row) and _is_title(text, plain)):
            points.ledger.tell(
                notice("text_unused", "Not used: {text}", text=text[:200]), sheet.grid.place(row)
            )
        elif row in sheet.rows and points.lines_at(sheet, row):
            points.about_lines(sheet, [row], text, UNUSED, [column])
        else:
            points.about_text(
                sheet,
                [(row, column)] * bool(row),
                text,
                id_of("text", text, row in sheet.rows and sheet.text(row)),
            )
    for number, row in enumerate(looks.pictures):
        key = id_of(
            "text", "picture", sheet.grid.sheet, number, [sheet.text(each) for each in list(sheet.rows)[:200]]
        )
        points.about_text(sheet, [], "[…]", key, "picture_unread", row)


def sweep(sheet: Sheet, parts: Sequence[Part], figures: Figures, written_by_us: bool) -> None:
    """Give a role to each cell of a sheet that has none."""
    points, looks = figures.points, sheet.grid.looks
    ledger = points.ledger
    plain = all(part.layout.is_plain for part in points.parts)
    first = min((part.rows[0] for part in parts if part.rows), default=0)
    cover = sheet is ledger.sheets[0] and not first
    own = not parts and is_own_sentence(sheet.grid.sheet) and written_by_us
    # The sheet that explains the columns of `init claims`, which each release words in its own way.
    explains = not parts and any(
        pattern("own_help").fullmatch(sheet.text(row)) for row in list(sheet.rows)[:1]
    )
    headers = {sheet.text(row) for part in parts for row in part.layout.block.header}
    heads: dict[int, str] = {}
    titles, asked = [], defaultdict(list)
    for row in sheet.unsettled():
        texts = sheet.left(row)
        text = BETWEEN.join(texts.values())
        holds = figures.statement(texts, heads)
        if not any(map(is_figure, texts.values())):
            heads = texts if len(texts) > 1 else {-1: text} if holds is None and _is_known(text) else {}
        if own or (explains and len(texts) == 2 and is_own_sentence(texts[min(texts)])):
            sheet.mark(row, texts, _OWN)
        elif holds:
            sheet.mark(row, texts, CHECKED)
        elif holds is None and (
            (_is_known(text) and (row < first or not _points_away(text)))
            or numbers_columns(texts)
            or text in headers
        ):
            sheet.mark(row, texts, _KNOWN)
        elif (
            holds is None
            and (row < first or cover or plain or row in looks.margins)
            and _is_title(text, plain)
        ):
            sheet.mark(row, texts, _TITLE)
            titles.append(text)
        else:
            asked[UNUSED if holds is None else "figure_unconfirmed"].append((row, texts))
    for code, rows in asked.items():
        for some in batches(rows):
            quote = "; ".join(BETWEEN.join(texts.values()) for _, texts in some)
            cells = [(row, column) for row, texts in some for column in texts]
            points.about_text(sheet, cells, quote, id_of("text", quote), code)
    if titles:
        ledger.tell(
            notice("text_unused", "Not used: {text}", text="; ".join(titles)[:500]), sheet.grid.place(0)
        )
    _notes(sheet, points, plain)
