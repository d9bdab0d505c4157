"""The situation of lines, from the name of their sheet, the caption above them or the total under them."""

import itertools
import re
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor.applications import applicant_words
from stalfactor.applications.applicant_words import UNCLEAR
from stalfactor.applications.block_rows import Aside, Part
from stalfactor.applications.cell_contents import has_code
from stalfactor.applications.claim_columns import BY_KEY
from stalfactor.applications.line_situations import (
    LEFT_OUT,
    SAID,
    by_own_cells,
    carry_labels,
    is_generic,
    question,
    settle,
)
from stalfactor.messages import notice
from stalfactor.tables import special_rows
from stalfactor.tables.cells import as_text, slug
from stalfactor.tables.columns import rows_named

_HARMLESS = re.compile(r"\(?(?:zie|see) |(?:overige?(?: dieren)?|diversen)\W*$", re.IGNORECASE)
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


@dataclass
class Captions:
    """Follows the captions of one sheet from top to bottom."""

    name: str
    said: dict[str, str]
    path: Path
    situation: str = ""
    source: str = ""  # the words that gave it
    captions: dict[str, str] = field(default_factory=dict)  # the one that gave each situation
    waiting: list[Aside] = field(default_factory=list)  # rows after the latest line
    unnamed: bool = False  # whether there were lines without a situation
    started: bool = False

    def __post_init__(self) -> None:
        named = self.said.get(slug(self.name)) or applicant_words.situation_of_caption(self.name)
        if named not in ("", UNCLEAR):
            self.situation, self.source = named, self.name

    def _open(self, part: Part, aside: Aside, situation: str) -> None:
        """Start the lines of a caption that names a situation."""
        place, answered = rows_named(part.table.grid, [aside.line]), slug(aside.text) in self.said
        plain = slug(applicant_words.HOUSE.sub("", aside.text)).replace("_vervolg", "")
        if (
            not answered
            and not part.side
            and not (is_generic(aside.text) and "situation" in part.table.cells)
        ):
            earlier = self.captions.get(situation, plain)
            if earlier != plain:
                raise question(
                    notice(
                        "second_table_for_situation",
                        "'{text}' starts a second table for the same situation",
                        text=aside.text,
                    ),
                    aside.text,
                    self.path,
                    place,
                )
            if (
                self.source == self.name
                and not self.started
                and self.situation not in ("", situation)
                and not is_generic(self.name)
                and not is_generic(aside.text)
            ):
                raise question(
                    notice(
                        "caption_contradicts_sheet",
                        "'{text}' contradicts the name of its sheet",
                        text=aside.text,
                    ),
                    aside.text,
                    self.path,
                    place,
                )
            self.captions[situation] = plain
        if self.unnamed and situation != LEFT_OUT:
            name = self.name or self.path.name
            raise question(
                notice(
                    "lines_without_situation", "the lines above '{text}' have no situation", text=aside.text
                ),
                name,
                self.path,
                place,
            )
        self.situation, self.source = situation, aside.text

    def _is_group(self, text: str) -> bool:
        """Whether a caption names a house, a farm or animals, within the situation of the lines above it."""
        if self.situation == "permitted" and (
            applicant_words.split_situation(text)[0] == "requested"
            or applicant_words.CHANGE.search(slug(text))
        ):
            return False
        if applicant_words.FARM.match(text) and "sald" not in text.casefold():
            return True
        if applicant_words.names_other_state(text) or (
            len(text.split()) > 14 and applicant_words.split_situation(text)[0]
        ):
            return False
        named = applicant_words.HOUSE.search(text) or applicant_words.ANIMALS.search(text) or has_code(text)
        if _HARMLESS.match(text) and not applicant_words.split_situation(text)[0]:
            return True
        return bool(named) or not (any(map(str.isalpha, text)) or _YEAR.search(text))

    def _captions(self, part: Part, asides: list[Aside], new_table: bool) -> None:
        """Take in the rows of words that stand right above a line."""
        own_column = bool(part.side) or any(map(as_text, part.table.cells.get("situation", ())))
        texts = [
            each
            for each in asides
            if each.kind == "words"
            and not applicant_words.PAGING.fullmatch(each.text)
            and not special_rows.FOOTNOTE.match(each.text.lstrip("0123456789) "))
        ]
        named = [
            (each, self.said.get(slug(each.text)) or applicant_words.situation_of_caption(each.text))
            for each in texts
        ]
        named = [
            (each, name)
            for each, name in named
            if name
            and not (
                is_generic(each.text)
                and self.situation
                and not self.started
                and slug(each.text) not in self.said
            )
        ]
        if named and named[-1][1] != UNCLEAR:
            self._open(part, *named[-1])
            return
        unknown = [each for each in texts if self.started and not self._is_group(each.text)]
        for aside in [named[-1][0]] if named else unknown[-1:]:
            place = rows_named(part.table.grid, [aside.line])
            if self.started and (named or new_table) and not own_column:
                raise question(
                    notice(
                        "unclear_caption",
                        "it is unclear to which situation the lines under '{text}' belong",
                        text=aside.text,
                    ),
                    aside.text,
                    self.path,
                    place,
                )
            if not own_column or (named and self.started):
                text = notice(
                    "possible_other_situation",
                    "'{text}' may start another situation; its lines are counted with the others.",
                    text=aside.text,
                )
                part.table.tell(text.then(settle(aside.text)), [aside.line], doubt=True)

    def follow(self, part: Part) -> None:
        """Give each line of a part the situation, the house and the farm of its captions."""
        table, block = part.table, part.layout.block
        titles = [Aside(0, line, special_rows.wording(row)) for line, row in block.titles]
        titles += [Aside(0, block.header[0][0], part.layout.caption)] if part.layout.caption else []
        count = len(table.lines)
        above: dict[int, list[Aside]] = {0: [*self.waiting, *titles]}
        for aside in part.asides:
            above.setdefault(aside.before, []).append(aside)
        self.waiting = above.pop(count, [])
        if not self.started and not self.situation and slug(self.path.name) in self.said:
            self.situation = self.said[slug(self.path.name)]
        part.starts = {
            at for at, asides in above.items() if not at or any(each.kind == "words" for each in asides)
        }
        sections = []
        for start, stop in itertools.pairwise([*sorted(part.starts & above.keys()), count]):
            self._captions(part, above[start], new_table=not start)
            sections.append((range(start, stop), self.situation, self.source))
            yields = is_generic(self.source) and ("situation" in table.cells or bool(_closing(part)))
            own = LEFT_OUT if self.situation == LEFT_OUT else part.side or ("" if yields else self.situation)
            part.situations += [own] * (stop - start)
            if any(slug(each.text) in self.said for each in above[start]):
                part.answered.add(start)
            self.unnamed |= (
                not self.situation
                and not part.side
                and not any(map(as_text, part.cells("situation")[start:stop]))
                and not _closing(part)
            )
            self.started = True
        _caption_labels(part, above)
        carry_labels(part)
        if "situation" in table.cells:
            by_own_cells(part, self.said, sections)
        else:
            _closing_totals(part)
        for lines, situation, source in sections:
            if situation in SAID and source and not part.side and not is_generic(source):
                table.tell(
                    notice(
                        "situation_from_caption",
                        "Read as {situation}, by '{text}'.",
                        situation=SAID[situation],
                        text=source,
                    ),
                    table.lines[lines.start : lines.stop],
                )

    def close(self, parts: list[Part], at_end: bool) -> None:
        """Doubt what the captions of a whole sheet leave open. `at_end` is whether no table follows."""
        last = parts[-1]
        under = self.waiting[-1:] if at_end and last.situations and not last.side else []
        final = next((each.text for each in under if each.kind == "words"), "")
        if applicant_words.situation_word(final) or re.match(r"tabel|table", final, re.IGNORECASE):
            named = applicant_words.situation_of_caption(final)
            if named in SAID and named != (last.situations[-1] or "requested"):
                text = notice(
                    "caption_without_lines",
                    "'{text}' has no lines under it. If it is the caption of those above it, move each "
                    "caption above its table.",
                    text=final,
                )
                last.table.tell(text, [self.waiting[-1].line], doubt=True)
        if len(self.captions) > 1 and set(self.captions.values()) <= applicant_words.OF_HOUSES:
            first, second = (
                {
                    house
                    for part in parts
                    for house, own in zip(part.cells("house"), part.situations, strict=True)
                    if own == name
                }
                for name in SAID
            )
            if not first & second:
                existing = self.captions["permitted"]
                text = notice(
                    "existing_read_as_permitted",
                    "'{text}' is read as the permitted situation, but may only say which houses exist.",
                    text=existing,
                )
                last.table.tell(text.then(settle(existing)), doubt=True)


def _closing(part: Part) -> list[tuple[int, str]]:
    """The totals that name a situation, each with the line that follows it."""
    named = [
        (each.before, applicant_words.split_situation(each.text)[0])
        for each in part.asides
        if each.kind == "total"
        and not each.covers
        and applicant_words.situation_word(special_rows.TOTAL.sub("_", slug(each.text)))
    ]
    return named


def _closing_totals(part: Part) -> None:
    """'Totaal vergund' says what the lines above it are, if nothing else does."""
    start, ends = 0, [each.before for each in part.asides if each.kind == "total"]
    for stop, situation in _closing(part):
        if start < stop and not any(part.situations[start:stop]):
            if ends.count(stop) > 1 and stop == len(part.situations) and not start:
                return  # figures to compare, under the one table
            part.situations[start:stop] = [situation] * (stop - start)
            part.table.tell(
                notice(
                    "situation_from_total",
                    "Read as {situation}, by the total under them.",
                    situation=SAID[situation],
                ),
                part.table.lines[start:stop],
            )
        elif (
            start < stop
            and part.situations[stop - 1] not in (situation, LEFT_OUT)
            and ends.count(stop) == 1
            and not part.side
        ):
            text = notice(
                "total_contradicts_caption",
                "The total under these lines names another situation than their caption.",
            )
            part.table.tell(text, part.table.lines[start:stop], doubt=True)
        start = stop


def _caption_labels(part: Part, above: dict[int, list[Aside]]) -> None:
    """A row that says 'Stal 2' gives its house to the lines under it. Those that name a farm are kept."""
    table = part.table
    for start, stop in itertools.pairwise([*sorted(part.starts & above.keys()), len(table.lines)]):
        texts = [each.text for each in reversed(above[start]) if each.kind == "words"]
        if farm := next(filter(None, map(applicant_words.FARM.match, texts)), None):
            part.farms[start] = farm[1]
        short = [
            text
            for text in texts
            if applicant_words.HOUSE.match(text) or applicant_words.situation_of_caption(text)
        ]
        if house := next(filter(None, map(applicant_words.HOUSE.search, short)), None):
            table.columns.setdefault("house", BY_KEY["house"])
            store = table.cells.setdefault("house", [""] * len(table.lines))
            store[start:stop] = [cell if as_text(cell) else house[1] for cell in store[start:stop]]


def name_farms(parts: list[Part]) -> None:
    """Captions give their farm to the lines under them, if there are several and no column does."""
    if len({name for part in parts for name in part.farms.values()}) < 2:
        return
    farm = ""
    for part in parts:
        if not any(map(as_text, part.cells("farm"))):
            part.table.columns["farm"] = BY_KEY["farm"]
            part.table.cells["farm"] = [
                farm := part.farms.get(at, farm) for at in range(len(part.table.lines))
            ]
