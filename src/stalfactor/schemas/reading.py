"""How a file was understood. A job holds this, so that every output can say it."""

from decimal import Decimal
from typing import Literal

from stalfactor.schemas.base import Model, Text


class Remark(Model):
    """Something that the reader met. A doubt could change a verdict or a total; a note could not."""

    text: Text
    weight: Literal["note", "doubt"] = "note"


class StatedTotal(Model):
    """A figure in a total or subtotal row. `lines` are the indices of the lines that it sums, in its file."""

    place: Text
    key: str
    value: Decimal
    lines: list[int]


class ReadColumn(Model):
    """A column of the file. `--map KEY=HEADER` gives it another key, and `--map HEADER=` none."""

    header: str
    key: str = ""  # empty if it was not used; `requested.places` if it holds for one situation
    by: Literal["header", "content", "user"] = "header"
    sheet: str = ""
    examples: list[str] = []


class Reading(Model):
    """The header that was used for each column, the headers that were not used, and the rest."""

    file: str
    used: dict[str, str] = {}
    ignored: list[str] = []
    remarks: list[Remark] = []
    totals: list[StatedTotal] = []
    columns: list[ReadColumn] = []
    names: dict[str, Text] = {}  # of the keys in `used`, as a user would write them
