"""Numbers, dates and yes-or-no as people type them in Dutch and English."""

import datetime as dt
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from stalfactor.errors import InputError
from stalfactor.messages import msg, notice

Cell: TypeAlias = str | float | dt.datetime
UNCOMPUTED = "#FORMULA!"  # stands for a formula whose value the workbook does not hold

_MISSING = {
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "n.g.",
    "n.g",
    "ng",
    "n.v.t.",
    "n.v.t",
    "nvt",
    "n.b.",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "#n/a",
    "#n/b",
    "null",
    "onbekend",
    "unknown",
}
_FLAGS = dict.fromkeys(("yes", "y", "ja", "j", "true", "waar", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "nee", "false", "onwaar", "0"), False
)
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_FIGURE = re.compile(r"[+-]?[.,]?\d[\d.,:/' TZEe+-]*", re.ASCII)
_MONTHS = ["jan", "feb", "mar mrt maa", "apr", "may mei", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec"]
_MONTH = {name: number for number, names in enumerate(_MONTHS, start=1) for name in names.split()}
_DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,9})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ]+(\d{1,4})"
    r"(?:[t ]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(?:z|[+-]\d\d:?\d\d)?)?"
)
_ISO = re.compile(r"(?:19|20)\d\d-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):\d\d(?::\d\d)?)?", re.ASCII)
_EXCEL_ZERO = dt.datetime(1899, 12, 30)
_EXCEL_DAYS = (10_000, 80_000)
_LARGEST = 1e12


@lru_cache(maxsize=1_000)
def slug(text: str) -> str:
    """A header or a word without its case, accents, spaces and punctuation."""
    plain = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return re.sub(r"[\W_]+", "_", plain.casefold().replace("%", " pct")).strip("_")


def as_text(cell: Cell) -> str:
    """A cell as it reads, without stray spaces."""
    if isinstance(cell, str):
        if cell.isascii():
            return cell.strip()
        return cell.replace("\xa0", " ").replace("\u202f", " ").replace("\u200b", "").strip()
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return f"{cell:.15g}"


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty or says that it has no value."""
    return isinstance(cell, str) and as_text(cell).casefold() in _MISSING


def _digits(cell: Cell) -> str:
    return as_text(cell).replace("−", "-").replace("’", "'").rstrip("*").removesuffix("%").rstrip()


def is_figure(cell: Cell) -> bool:
    """Whether a cell holds a number or a date, and no words."""
    return not isinstance(cell, str) or cell == UNCOMPUTED or bool(_FIGURE.fullmatch(_digits(cell)))


def doubtful_mark(cell: Cell) -> str | None:
    """The mark in a number such as 2.400, which may be a decimal mark or a thousands separator."""
    found = _AMBIGUOUS.fullmatch(_digits(cell)) if isinstance(cell, str) else None
    return found[1] if found else None


def decimal_mark(cell: Cell) -> str | None:
    """The decimal mark that a cell proves its file to use."""
    if not isinstance(cell, str) or doubtful_mark(cell):
        return None
    text = _digits(cell)
    if grouped := _GROUPED.fullmatch(text):
        return grouped[2] or {".": ",", ",": "."}.get(grouped[1])
    return next((mark for mark in ".," if mark in text), None) if _PLAIN.fullmatch(text) else None


def as_number(cell: Cell, mark: str = ".") -> Decimal:
    """A number. `mark` is the decimal mark, and matters only for a doubtful one."""
    text = _digits(cell)
    doubtful = doubtful_mark(cell)
    if _PLAIN.fullmatch(text) and doubtful in (None, mark):
        number = Decimal(text.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(text):
        number = Decimal(text.replace(grouped[1], "").replace(",", "."))
    else:
        raise InputError(
            notice("not_a_number", "'{text}' is not a number", text=text[:60]),
            msg("Give digits only, without a unit, or leave the cell empty."),
        )
    if number.copy_abs() > _LARGEST or len(text) > 40 or (number and number.adjusted() < -40):
        raise InputError(
            notice("number_out_of_range", "'{text}' is out of range", text=text[:60]), msg("Check the value.")
        )
    return number


def as_flag(cell: Cell) -> bool:
    """Yes or no."""
    word = as_text(cell).casefold()
    if word not in _FLAGS:
        raise InputError(
            notice("not_yes_or_no", "'{text}' is neither yes nor no", text=word[:60]),
            msg("Write yes, no, ja or nee."),
        )
    return _FLAGS[word]


def date_order(cell: Cell) -> str | None:
    """The order of day and month that a cell proves its column to use."""
    if not isinstance(cell, str) or cell[:4].isdigit():
        return None
    found = _DATE.fullmatch(as_text(cell).casefold())
    if not found or len(found[1]) > 2 or not found[2].isdigit():
        return None
    return "day-first" if int(found[1]) > 12 else "month-first" if int(found[2]) > 12 else None


def _from_parts(found: re.Match[str], order: str) -> dt.datetime:
    first, second, third, hour, minute, seconds, half = found.groups()
    if first.isdigit() and (len(first) == 4 or (order == "year-first" and len(third) <= 2)):
        year, month, day = first, second, third
    elif first.isalpha() or (order == "month-first" and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4):
        raise ValueError(year)
    full_year = int(year) if len(year) == 4 else dt.datetime.strptime(year, "%y").year
    hours = int(hour or 0) % 12 + 12 * (half == "pm") if half else int(hour or 0)
    if hours > 24 or int(minute or 0) > 59 or not 1800 < full_year < 2200:
        raise ValueError(hour)
    start = dt.datetime(full_year, int(month) if month.isdigit() else _MONTH[month[:3]], int(day))
    return start + dt.timedelta(hours=hours, minutes=int(minute or 0), seconds=int(seconds or 0))


def as_moment(cell: Cell, order: str = "day-first") -> dt.datetime:
    """A date with any time of day, as the clock showed it."""
    if isinstance(cell, dt.datetime):
        return cell
    text = as_text(cell)
    try:
        if _ISO.fullmatch(text):
            return dt.datetime.fromisoformat(text)
        if found := _DATE.fullmatch(text.casefold()):
            return _from_parts(found, order)
        if re.fullmatch(r"(19|20)\d{6}", text):
            return dt.datetime.strptime(text, "%Y%m%d")
        if _EXCEL_DAYS[0] <= (days := float(text.replace(",", "."))) <= _EXCEL_DAYS[1]:
            return _EXCEL_ZERO + dt.timedelta(seconds=round(days * 86_400))
    except (ValueError, KeyError):
        pass
    raise InputError(
        notice("not_a_date", "'{text}' is not a date", text=text[:60]),
        notice(
            "set_reading_option", "Write 2021-03-01 or 01-03-2021; --dates sets the order of day and month."
        ),
    )


def as_period(cell: Cell, order: str = "day-first") -> tuple[dt.date, dt.date]:
    """A date, or all of a year."""
    text = as_text(cell)
    if re.fullmatch(r"(18|19|20)\d\d", text):
        return dt.date(int(text), 1, 1), dt.date(int(text), 12, 31)
    day = as_moment(cell, order).date()
    return day, day
