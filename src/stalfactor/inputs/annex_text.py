"""Annex V or VI of the Omgevingsregeling as wetten.overheid.nl saves it as text: from lines to table rows."""

import datetime
import re
import unicodedata
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor import limits
from stalfactor.errors import InputError, located
from stalfactor.file_access import decode, read_bytes
from stalfactor.messages import Message, msg, notice

WIDTH = 25  # of a column, of which the last two characters are blank
MAIN_CATEGORY = re.compile(r"HOOFDCATEGORIE ([A-Z]): *(\S.*)")
SAVE_AGAIN = msg("Save the annex again as text from wetten.overheid.nl, or correct the line.")
_TITLE = re.compile(r"Bijlage (VI?)\b", re.IGNORECASE)
_ABOVE_TITLE = re.compile(r"Omgevingsregeling$|Geraadpleegd op |Geldend van |Gebruikte datum ")
_COLUMNS = {"V": 6, "VI": 8}
# The heads of the columns in their order, and the other words that stand among them.
_HEADS = {
    "V": "code beschrijving nummer emissiefactor ammoniak geur fijnstof",
    "VI": "code omschrijving nummer toepasbaar reductiepercentage voldoen ammoniak geur pm",
}
_AMONG_HEADS = (
    "per dierplaats huisvestingssysteem systeembeschrijving kg nh oue sec g pm jaar "
    "bij ook aan aanvullende techniek omgevingswet"
)
_SHORT_WORD = re.compile(
    r"(?:aan|bij|boven|dat|die|en|in|met|naar|of|onder|op|per|tot|van|via|voor\w*|waar\w+|zonder)\b"
)


def at_line(path: Path, line: int) -> AbstractContextManager[None]:
    """Give errors the file and the line that they are about."""
    return located(path, msg("line {line}", line=str(line)))


@dataclass
class AnnexRow:
    """A row of the table. A technique's further rows have no code."""

    line: int
    parts: list[list[str]]  # of each column, what stands on each line
    shift: int = 0  # the columns that the export left out before it

    @property
    def cells(self) -> list[str]:
        """The text of each column."""
        return [_run_on(lines) for lines in self.parts]


@dataclass
class AnnexText:
    """One saved annex. It is `closed` if it ends in the empty line that ends every export."""

    path: Path
    numeral: str
    date: datetime.date
    dated_by: Message
    closed: bool
    last_line: int
    rows: list[AnnexRow] = field(default_factory=list)


def _run_on(lines: list[str]) -> str:
    """A cell's lines as one text. The export cuts a word that is wider than its column, and lowers powers."""
    text = ""
    for above, line in zip(["", *lines], lines, strict=False):
        cut = len(above) == WIDTH - 2 and " " not in above and above[-1] not in ",.;:)"
        text += line if cut and line[:1].islower() and not _SHORT_WORD.match(line) else f" {line}"
    text = re.sub(
        r"(?<=\d m) ([23])\b(?: (?=[/,.)]))?", lambda power: "²³"[int(power[1]) - 2], " ".join(text.split())
    )
    return text.replace("PM 10", "PM10")


def _cells(text: str, columns: int) -> list[str]:
    cells = [text[start : start + WIDTH] for start in range(0, len(text), WIDTH)]
    for number, cell in enumerate(cells):
        if cell.strip() and (
            cell[0] == " " or cell[WIDTH - 1 :].strip() or "\t" in cell or number >= columns
        ):
            problem = notice(
                "annex_columns_shifted",
                "'{text}' does not stand in one of the table's columns of {width} characters",
                text=" ".join(cell.split()),
                width=WIDTH,
            )
            raise InputError(problem, SAVE_AGAIN)
    return [cell.strip() for cell in cells] + [""] * (columns - len(cells))


def _stray(text: str) -> InputError:
    problem = notice(
        "annex_line_stray", "'{text}' belongs to no row of the annex", text=" ".join(text.split())[:60]
    )
    return InputError(problem, SAVE_AGAIN)


def _add(annex: AnnexText, number: int, text: str) -> None:
    """A line starts a row, or carries on the cells of the row above it."""
    columns, above = _COLUMNS[annex.numeral], annex.rows[-1] if annex.rows else None
    if annex.numeral == "V" and (main := MAIN_CATEGORY.fullmatch(text)):
        annex.rows.append(AnnexRow(number, [[f"H{main[1]}"], [text], [], [], [], []]))
        return
    # A technique's further row starts at the margin with its system number, or with the codes that it is for.
    further = annex.numeral == "VI" and re.match(r"(H[A-Z](?![A-Za-z]))|[O0]W |\d{4}\.", text)
    runs_on = text[0].isspace() or (further and above and above.shift and "%" not in text)
    shift = above.shift if runs_on and above else (3 if further[1] else 2) if further else 0
    cells = [""] * shift + _cells(text, columns - shift)
    if not runs_on:
        annex.rows.append(AnnexRow(number, [[cell] if cell else [] for cell in cells], shift))
        return
    figures = cells[3:6] if annex.numeral == "V" else cells[4:7]
    if not above or any(figures):
        raise _stray(text)
    height = max(map(len, above.parts))
    if any(cell and len(lines) < height for lines, cell in zip(above.parts, cells, strict=True)):
        raise _stray(text)  # a cell that has ended does not start again
    for lines, cell in zip(above.parts, cells, strict=True):
        lines += [cell] if cell else []


def _dates(pattern: str, text: str) -> Iterator[datetime.date]:
    for found in re.finditer(pattern, text):
        with suppress(ValueError):
            yield datetime.date(int(found["year"]), int(found["month"]), int(found["day"]))


def _dated(above_title: str, path: Path) -> tuple[datetime.date, Message]:
    """The day from which the text holds, if the file or its name says so, and else the day it was saved."""
    day = r" (?P<day>\d\d?)-(?P<month>\d\d?)-(?P<year>\d{4})\b"
    for valid in _dates("Geldend van" + day, above_title):
        return valid, msg("the day from which the text holds")
    for saved in _dates("Geraadpleegd op" + day, above_title):
        for named in _dates(r"(?P<year>20\d\d)-(?P<month>\d\d)-(?P<day>\d\d)", path.name):
            if named <= saved:
                return named, msg("the date in the file's name")
        return saved, msg("the day on which the text was consulted")
    raise InputError(
        notice("annex_without_date", "no date stands above the annex's title"),
        msg("Add a line such as 'Geldend van 29-05-2026' there."),
    )


def _below_heads(lines: list[tuple[int, str]], numeral: str, path: Path) -> list[tuple[int, str]]:
    """Of the lines from the title on, those under the heads. These must be the known ones in their order."""
    known, seen = f"{_HEADS[numeral]} {_AMONG_HEADS}".split(), list[str]()
    count = 1
    while count < len(lines) and (words := re.findall(r"[^\W\d]+", lines[count][1].casefold())):
        if not set(words).issubset(known):
            break
        seen += words
        count += 1
    heads = _HEADS[numeral].split()
    if [word for word in dict.fromkeys(seen) if word in heads] != heads:
        problem = notice(
            "annex_heads_unknown", "the table does not start with the columns of annex {annex}", annex=numeral
        )
        with at_line(path, lines[1 if set(heads) <= set(seen) else min(count, len(lines) - 1)][0]):
            raise InputError(problem, SAVE_AGAIN)
    return lines[count:]


def read_annex(path: Path) -> AnnexText:
    """The rows of a saved annex. Each line that is not empty is its title, its date, a head or in a row."""
    content = unicodedata.normalize("NFC", decode(read_bytes(path, limits.TOML_BYTES), path))
    every = re.split(r"\r*\n|\r", content)
    lines = [(number, text.rstrip()) for number, text in enumerate(every, start=1) if text.strip()]
    titles = [(at, found[1].upper()) for at, (_, text) in enumerate(lines) if (found := _TITLE.match(text))]
    if not titles:
        raise InputError(
            notice("annex_title_missing", "no line starts with 'Bijlage V' or 'Bijlage VI'"),
            msg("Save annex V and annex VI of the Omgevingsregeling from wetten.overheid.nl, each as text."),
            file=path,
        )
    (title, numeral), last = titles[0], lines[-1][0]
    for number, text in [*lines[:title], *(lines[at] for at, _ in titles[1:])]:
        with at_line(path, number):
            if not _ABOVE_TITLE.match(text):
                raise _stray(text)
    with at_line(path, lines[title][0]):
        date, dated_by = _dated(" ".join(" ".join(text for _, text in lines[:title]).split()), path)
    annex = AnnexText(path, numeral, date, dated_by, every[-2:] == ["", ""], last)
    for number, text in _below_heads(lines[title:], numeral, path):
        with at_line(path, number):
            _add(annex, number, text)
    return annex
