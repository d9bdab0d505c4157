"""The columns of a block as they are understood, with the doubts and the questions on them."""

from dataclasses import dataclass, field
from pathlib import Path

from stalfactor.applications.cell_contents import Content
from stalfactor.applications.claim_columns import BY_KEY, NAMES, UnclearError
from stalfactor.applications.header_meanings import OTHER, Meaning
from stalfactor.errors import InputError
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.schemas.reading import ReadColumn, Remark
from stalfactor.tables.blocks import Block
from stalfactor.tables.cells import as_text
from stalfactor.tables.columns import remark
from stalfactor.tables.headers import Heading

LABELS = ("id", "farm", "house")
VARIANTS = {
    "grazing": "grazing beweid",
    "not_grazing": "not_grazing niet_beweid",
    "layers": "layers legkippen",
    "breeders": "breeders ouderdieren",
    "mechanical": "mechanical mechanisch",
    "natural": "natural natuurlijk",
}


@dataclass
class Slot:
    """A column while it is being understood. It is used if its key is that of a field."""

    heading: Heading
    content: Content
    meaning: Meaning
    key: str
    side: str
    by: str = "header"

    @property
    def used(self) -> bool:
        """Whether the column is read."""
        return self.key in BY_KEY

    def become(self, key: str) -> None:
        """Take the key that the content asks for."""
        if key != self.key:
            self.key, self.by = key, "content"


@dataclass
class Layout:
    """The columns of a block. Its questions are asked only if it turns out to hold claims."""

    block: Block
    path: Path
    slots: list[Slot]
    sides: list[str] = field(default_factory=list)  # the situations that stand side by side
    caption: str = ""  # the header that gives all lines one situation
    repeats: bool = False  # whether it only gives the lines of other tables again, for odour or the like
    remarks: list[Remark] = field(default_factory=list)
    questions: list[InputError] = field(default_factory=list)

    def having(self, *keys: str) -> list[Slot]:
        """The columns with one of some keys, left to right."""
        return [slot for slot in self.slots if slot.key in keys]

    def ask(self, problem: Notice, slot: Slot, *keys: str) -> None:
        """Refuse the block until the user has said what a column is."""
        self.questions.append(
            UnclearError(problem, settle(slot, *keys), place=self.block.grid.sheet, file=self.path)
        )

    def doubt(self, text: Notice, slot: Slot, *keys: str) -> None:
        """Leave out a column that could change the result."""
        self.remarks.append(remark(text.then(settle(slot, *keys)), self.block.grid.sheet, doubt=True))
        slot.key = OTHER

    def described(self) -> list[ReadColumn]:
        """How each column was understood."""
        return [
            ReadColumn.model_validate(
                {
                    "header": slot.heading.label,
                    "key": ".".join(filter(None, (slot.side if self.sides else "", slot.key)))
                    if slot.used
                    else "",
                    "by": slot.by,
                    "sheet": self.block.grid.sheet,
                    "examples": [text[:60] for text in map(as_text, slot.content.sample) if text][:3],
                }
            )
            for slot in self.slots
            if slot.heading.text or slot.content.kind
        ]


def settle(slot: Slot, *keys: str) -> Message:
    """How the user can say what a column is."""
    options = [msg('--map "{column}={header}"', column=NAMES[key], header=slot.heading.label) for key in keys]
    return notice(
        "map_columns",
        'Say what it is with {options}, or leave it out with --map "{header}=".',
        options=joined(" / ", *options),
        header=slot.heading.label,
    )


def unused_cell(slot: Slot, text: str, *keys: str) -> InputError:
    """The problem of a line with a cell that says more than is read. `keys` are what its column may be."""
    header = slot.heading.label
    problem = notice(
        "cell_may_change_line",
        "'{text}' under '{header}' is not used, and may change this line",
        text=text[:80],
        header=header,
    )
    remedy = notice(
        "map_columns",
        'Write what it says in the line itself, or leave the column out with --map "{header}=".',
        header=header,
    )
    return InputError(problem, settle(slot, *keys) if keys else remedy)
