"""What is not read, and whether it could change a verdict or a total."""

import re
from collections.abc import Sequence

from stalfactor.applications import applicant_words, figures_in_text
from stalfactor.applications.block_rows import Part
from stalfactor.applications.cell_contents import codes_in, has_code, is_none, is_value, rough
from stalfactor.applications.claim_columns import JOINED
from stalfactor.applications.column_layout import Slot, unused_cell
from stalfactor.applications.header_meanings import DESCRIPTION, OLD_CODE, OTHER, REMOVAL, names_share
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.tables import special_rows
from stalfactor.tables.cells import Cell, as_text, is_figure, slug

_CODED = ("housing_code", *JOINED)
_TOLD_APART = ("total", "summary", "empty", "kept")
_PRESENT = re.compile(r"aanwezig|aangesloten|in_werking|in_gebruik|geplaatst|installe")
_PARTLY = re.compile(
    r"\b(?:(?:deels|gedeeltelijk)(?!e? ?(?:rooster|dicht|onderkelder))|"
    r"helft|bypass|partly|(?:alleen|enkel) (?:\w+ )?(?:afd|deel)|% van de (?:lucht|"
    r"dieren)|niet (?:aangesloten|in werking|ge[iï]nstalleerd))",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"(?<!\d )(?<!\d)[x×] ?1[.,]?000\b|duizendtallen|in thousands", re.IGNORECASE)
_LATER = re.compile(
    r"\b(?:krijg\w+|straks|aanvraag|beoogd\w*|will|(?:er|hier) komt|"
    r"word(?:t|en)\b.{0,60}\b(?:voorzien|uitgerust|geplaatst|omgebouwd|vervangen|gewijzigd|omgezet))\b",
    re.IGNORECASE,
)
_REBUILT = re.compile(r"herbouw|vervangen", re.IGNORECASE)
_REFERENCE = re.compile(
    r"\b(?:tekening|bijlage|blad|paragraaf|hoofdstuk|tabel) [A-Z] ?\d[\d.]*", re.IGNORECASE
)
_MOST_NOTES = 50
_MARK = re.compile(r"[*#†]+|[¹²³⁴]|\(?\d\)|\[\d\]")


def _own_codes(part: Part, index: int) -> list[tuple[str, str]]:
    stores = (store for key, store in part.table.cells.items() if key.partition("+")[0] in _CODED)
    return [code for store in stores for code in codes_in(as_text(store[index]))]


def _strays(text: str, own: Sequence[tuple[str, str]]) -> bool:
    """Whether a text names a feed measure or a code that some codes lack, and no heading above them."""
    if applicant_words.FEED.search(text) and all(kind != "feed_measures" for kind, _ in own):
        return True
    return any(
        kind != "system_number" and not any(f"{each}.".startswith(f"{code}.") for _, each in own)
        for kind, code in codes_in(_REFERENCE.sub("", text))
    )


def _lacks_technique(own: Sequence[tuple[str, str]]) -> bool:
    """Whether a line's codes surely hold no scrubber. One of the Rav may be part of its housing code."""
    codes = [code for kind, code in own if kind != "system_number"]
    return len(codes) == 1 and (codes[0].startswith("H") or codes[0].endswith(".100"))


def _says_absent(slot: Slot, cell: Cell) -> bool:
    return as_text(cell).casefold() in ("nee", "n", "no") and bool(_PRESENT.search(slug(slot.heading.own)))


def _matters(slot: Slot, cell: Cell) -> bool:
    if _says_absent(slot, cell):
        return True
    if is_none(cell) or slot.key == OLD_CODE or (slot.key == OTHER and slot.content.kind != "techniques"):
        return False
    text = as_text(cell)
    return (
        (is_figure(cell) and names_share(slot.heading))
        or slot.key in (REMOVAL, DESCRIPTION)
        or has_code(cell)
        or bool(
            applicant_words.WEIGHTY.search(text)
            or applicant_words.SCRUBBER.search(text)
            or applicant_words.NO_LINE.match(text)
        )
        or bool(_PARTLY.search(text) or applicant_words.FEED.search(text))
    )


def _check_old_codes(part: Part) -> None:
    """Beside its code of today, a line's Rav code must not say more: a system where that has none."""
    table = part.table
    for slot, store in (each for each in part.unused if each[0].key == OLD_CODE):
        for index, cell in enumerate(store):
            old = [code for kind, code in codes_in(as_text(cell)) if kind != "system_number"]
            plain = len(old) == 1 and ".100" in old[0]
            own = [code for kind, code in _own_codes(part, index) if kind != "system_number"]
            if (
                old
                and own
                and old != own
                and plain != (len(own) == 1 and own[0].endswith(".100"))
                and (not plain or len(own) == 1)
            ):
                table.fail(index, unused_cell(slot, as_text(cell), "housing_code"), "housing_code")


def _may_not_count(part: Part, index: int, text: str) -> bool:
    """Whether words say that a line lapses, is part of another, or is an example."""
    lapses = applicant_words.WEIGHTY.search(text) and part.situations[index] != "permitted"
    return bool(lapses or applicant_words.NO_LINE.match(text)) and not is_none(
        part.table.cells["places"][index]
    )


def _is_partial(part: Part, index: int, slot: Slot, cell: Cell) -> bool:
    """Whether a cell says that a line's technique serves only some of its animals or its air."""
    if not any(kind == "techniques" for kind, _ in _own_codes(part, index)):
        return False
    if is_figure(cell):
        whole = (1, 100, rough(part.table.cells["places"][index]))
        return names_share(slot.heading) and rough(cell) not in whole
    return _says_absent(slot, cell) or bool(_PARTLY.search(as_text(cell)))


def _check_labels(part: Part) -> None:
    """The name of a house is not read for its meaning, and may have one: 'Stal 1 (te slopen)'."""
    for key in ("id", "house", "housing_code"):
        store = part.table.cells.get(key, [])
        worded = (cell for cell in set(store) if isinstance(cell, str) and not cell.isdigit())
        named = key != "housing_code"  # the law reads the words beside a code
        weighty = {
            cell
            for cell in worded
            if applicant_words.NO_LINE.match(cell) or (named and applicant_words.WEIGHTY.search(cell))
        }
        for index, cell in enumerate(store if weighty else ()):
            if cell in weighty and _may_not_count(part, index, text := as_text(cell)):
                problem = notice(
                    "line_may_not_count", "'{text}' may mean that this line does not count", text=text[:80]
                )
                remedy = msg("Remove the line, or those words.")
                part.table.fail(index, InputError(problem, remedy), "housing_code")


def check_cells(part: Part) -> None:
    """Leave a line undecided if a cell that is not read says more than the cells that are."""
    table = part.table
    for slot, store in part.unused:
        weighty = {cell for cell in set(store) if _matters(slot, cell)} if slot.by != "user" else set()
        for index, cell in enumerate(store if weighty else ()):
            if cell not in weighty:
                continue
            text, own = as_text(cell), _own_codes(part, index)
            ends = _may_not_count(part, index, text)
            if not ends and part.situations[index] == "permitted" and _LATER.search(text):
                continue  # what the request does to this line
            reduces = (slot.key == REMOVAL or applicant_words.SCRUBBER.search(text)) and _lacks_technique(own)
            uncoded = slot.key == DESCRIPTION and all(kind == "housing_code" for kind, _ in own)
            if ends or reduces or uncoded or _is_partial(part, index, slot, cell) or _strays(text, own):
                keys = ["techniques"] if has_code(cell) and not ends else []
                table.fail(index, unused_cell(slot, text, *keys), "housing_code")
    _check_old_codes(part)
    _check_labels(part)
    figures_in_text.check_remarks(part)
    codes = table.cells["housing_code"]
    lone = {
        cell
        for cell in set(codes)
        if not any(kind in ("housing_code", "system_number") for kind, _ in codes_in(as_text(cell)))
    }
    scenarios = part.cells("scenario")
    for index, cell in enumerate(codes if lone else ()):
        follows = cell in lone and index not in part.starts and codes[index - 1] not in lone
        if follows and not as_text(scenarios[index]) and _own_codes(part, index):
            problem = notice("technique_on_next_line", "the next line has a technique and no housing code")
            remedy = msg("If it belongs to this line, write it here, joined with +.")
            table.fail(index - 1, InputError(problem, remedy), "techniques")


def _is_settled(text: str, parts: Sequence[Part]) -> bool:
    """Whether the request already shows what a note says: its houses are gone, or are built anew."""
    houses: dict[bool, set[str]] = {True: set(), False: set()}
    for part in parts:
        for house, situation in set(zip(part.cells("house"), part.situations, strict=True)):
            houses[situation == "permitted"].add(applicant_words.house_name(as_text(house)))
    named = set(map(slug, applicant_words.HOUSE.findall(text)))
    gone = named <= houses[True] - houses[False] and "" not in houses[False]
    return bool(named and houses[True] and houses[False] and (gone or _REBUILT.search(text)))


def check_rows(part: Part, parts: Sequence[Part]) -> None:
    """Say which rows are not read. One that names another code or a scrubber is a doubt."""
    table, block = part.table, part.layout.block
    texts = [(each.line, each.text, False) for each in part.asides if each.kind not in _TOLD_APART]
    if empty := [each.line for each in part.asides if each.kind == "empty"]:
        table.tell(notice("line_without_animals", "Not used: no animals and no emission."), empty)
    texts += [
        (
            line,
            special_rows.wording(row),
            any(map(has_code, row)) and any(map(is_figure, row)) and sum(map(is_value, row)) > 1,
        )
        for line, row in block.titles
    ]
    if not texts:
        return
    stores = (store for key, store in table.cells.items() if key.partition("+")[0] in _CODED)
    own = list({code for store in stores for cell in set(store) for code in codes_in(as_text(cell))})
    plain = all(_lacks_technique([code]) and code[0] == "housing_code" for code in own)
    last = max(table.lines, default=0)
    for line, text, is_line in texts:
        footnote = bool(special_rows.FOOTNOTE.match(text))
        if (
            is_line
            or _THOUSANDS.search(text)
            or _strays(text, own)
            or (plain and applicant_words.SCRUBBER.search(text))
            or figures_in_text.adds_to_lines(text, parts, under=line > last, plain=plain)
            or (footnote and applicant_words.WEIGHTY.search(text) and not _is_settled(text, parts))
        ):
            table.tell(
                notice(
                    "text_may_change_result", "Not used, though it may change the result: {text}", text=text
                ),
                [line],
                doubt=True,
            )
        elif line > last or not (
            applicant_words.situation_of_caption(text)
            or applicant_words.HOUSE.fullmatch(text)
            or (
                (farm := applicant_words.FARM.match(text))
                and farm[1] in part.farms.values()
                and "farm" in table.cells
            )
        ):
            table.tell(notice("text_unused", "Not used: {text}", text=text), [line])


def check_notes(parts: Sequence[Part]) -> None:
    """Quote the comments and the text boxes of a sheet. One that may change a line is a doubt."""
    table = parts[0].table
    if not table.grid.looks.notes:
        return
    stores = (store for part in parts for key, store in part.table.cells.items() if key in _CODED)
    own = list({code for store in stores for cell in set(store) for code in codes_in(as_text(cell))})
    plain = all(_lacks_technique([code]) and code[0] == "housing_code" for code in own)
    for number, (line, _, text) in enumerate(table.grid.looks.notes):
        weighty = (
            applicant_words.WEIGHTY.search(text)
            or _strays(text, own)
            or (plain and applicant_words.SCRUBBER.search(text))
            or (
                not line
                and applicant_words.situation_of_caption(text) == "permitted"
                and not all(parts[0].situations)
            )
        )
        if weighty or number < _MOST_NOTES:
            said = (
                notice(
                    "comment_may_change_result",
                    "A comment or text box is not used, though it may change the result: {text}",
                    text=text,
                )
                if weighty
                else notice("comment_unused", "A comment or text box is not used: {text}", text=text)
            )
            table.tell(said, [line] if line else [], doubt=bool(weighty))


def check_footnotes(part: Part, texts: Sequence[str]) -> None:
    """Leave a line undecided if it has the mark of a footnote that says more than the line does."""
    table = part.table
    for text in texts:
        mark = _MARK.match(text)
        if not mark or not (
            has_code(text) or applicant_words.SCRUBBER.search(text) or applicant_words.WEIGHTY.search(text)
        ):
            continue
        ending = re.compile(rf"(?<![*]){re.escape(mark[0])}$")
        marked = {
            index
            for store in table.cells.values()
            for index, cell in enumerate(store)
            if isinstance(cell, str) and ending.search(cell.rstrip())
        }
        for index in sorted(marked):
            own = _own_codes(part, index)
            if (
                applicant_words.WEIGHTY.search(text)
                or _strays(text, own)
                or (applicant_words.SCRUBBER.search(text) and _lacks_technique(own))
            ):
                problem = notice(
                    "footnote_may_change_line",
                    "the footnote '{text}' is not used, and may change this line",
                    text=text[:80],
                )
                table.fail(
                    index, InputError(problem, msg("Write what it says in the line itself.")), "housing_code"
                )
