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
    binding: bool = False  # whether it makes the totals incomplete also if it is lower than its lines


class Choice(Model):
    """An answer on offer. One that `takes` a value is given as `key:value`, and that is an example."""

    key: str
    label: Text
    takes: str = ""

    @property
    def written(self) -> str:
        """How a list of answers shows it."""
        return f"{self.key}:…" if self.takes else self.key


class Subject(Model):
    """A column, a row, a group of lines or some text, which the officer can say something about.

    Its id follows from its content, so that an answer also fits the next version of a file.
    """

    id: str
    kind: Literal["column", "row", "situation", "text"]
    file: str
    place: Text
    text: str  # as the file has it
    read_as: str = ""  # the key of the choice by which it counts until there is an answer
    choices: list[Choice] = []
    answer: str = ""
    assumed: bool = False  # whether the answer is that of --assume-harmless

    @property
    def answered(self) -> Text:
        """The answer in words."""
        key, _, value = self.answer.partition(":")
        labels = {each.key: each.label for each in self.choices}
        label = labels.get(self.answer) or labels.get(key) or Text.of(key)
        whole = self.answer in labels or not value
        return label if whole else Text(en=f"{label.en}: {value}", nl=f"{label.nl}: {value}")


class Question(Model):
    """The subjects of one kind that wait for an answer. `text` says what they could change."""

    code: str
    text: Text
    subjects: list[Subject]

    @property
    def choices(self) -> list[Choice]:
        """The answers that settle all its subjects at once."""
        offered = (each for each in self.subjects[0].choices if len(self.subjects) == 1 or not each.takes)
        return [each for each in offered if all(each in one.choices for one in self.subjects)]


class Answer(Model):
    """What the officer said about a subject. It holds for the file of that name, or else for any."""

    id: str  # of a subject, or the code of a question for all its subjects
    answer: str
    file: str = ""
    text: str = ""  # what it was about, to name it if it has lapsed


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
    questions: list[Question] = []  # the open ones
    answered: list[Subject] = []
    names: dict[str, Text] = {}  # of the keys in `used`, as a user would write them
