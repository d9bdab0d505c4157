"""The columns of a block, as they are read."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from stalfactor.applications.cell_contents import CODE, is_product, kind_of, rough
from stalfactor.applications.claim_columns import BY_KEY
from stalfactor.applications.header_meanings import Meaning, is_named
from stalfactor.applications.ledger import id_of
from stalfactor.applications.sheet_blocks import Block
from stalfactor.applications.word_lists import HARMLESS, NAMING, loose_words, unknown, years_in
from stalfactor.tables.cells import Cell, slug
from stalfactor.tables.headers import Heading

IGNORE = "ignore"  # left out by the user
TIMES = "times"  # the places are to be multiplied by it
REPEAT = "repeat"  # says what a used column says
LABELS = ("id", "farm", "house")
_IN_HEADERS = (
    "places_header",
    "headers",
    "totals",
    "other",
    "figures",
    "houses",
    "traits",
    "scrubber",
    "difference",
)


@dataclass(eq=False)
class Slot:
    """A column. `doubts` are the keys that it may have, if the officer is to be asked."""

    heading: Heading
    sample: list[Cell]  # of the same lines in every column
    meaning: Meaning
    key: str
    side: str
    by: str = "header"
    doubts: tuple[str, ...] = ()

    @property
    def id(self) -> str:
        """Columns with the same header are one subject."""
        return id_of("column", self.heading.label)

    @property
    def used(self) -> bool:
        """Whether the column is read."""
        return self.key in BY_KEY or self.key == TIMES

    @cached_property
    def kind(self) -> str:
        """What at least half of its filled cells hold. Nothing for an empty column."""
        kinds = Counter(filter(None, map(kind_of, self.sample)))
        codes = Counter({kind: count for kind, count in kinds.items() if kind in CODE.groupindex})
        if codes and 2 * codes.total() >= kinds.total():
            return codes.most_common(1)[0][0]
        return "" if not kinds else "figure" if 2 * kinds["figure"] >= kinds.total() else "words"

    @cached_property
    def numbers(self) -> list[float | None]:
        """The sample as numbers."""
        return list(map(rough, self.sample))

    @property
    def whole(self) -> bool:
        """Whether it could hold counts."""
        numbers = [each for each in self.numbers if each is not None]
        return self.kind == "figure" and bool(numbers) and all(each.is_integer() for each in numbers)

    @property
    def strange(self) -> list[str]:
        """The words of its header that a header of its kind does not have."""
        found = () if is_named(self.heading) else loose_words(self.heading.text)
        if self.key == "places":
            found = tuple(each for each in found if not (self.side and years_in(each)))
            return unknown(found, "filler", "places_header", "animals", *NAMING)
        return [each for each in unknown(found, *HARMLESS, *NAMING, *_IN_HEADERS) if len(each) > 3]

    @property
    def read_as(self) -> str:
        """Its key as `--map` writes it. Nothing if it is not used."""
        return ".".join(filter(None, (self.side, self.key))) if self.used else ""

    def become(self, key: str, *doubts: str) -> None:
        """Take the key that the content asks for."""
        self.by, self.key, self.doubts = self.by if key == self.key else "content", key, doubts or self.doubts


@dataclass(eq=False)
class Layout:
    """The columns of a block."""

    block: Block
    slots: list[Slot]
    sides: tuple[str, ...] = ("",)  # both situations, if they stand side by side
    caption: str = ""  # the words in the header that give all lines one situation
    pairs: dict[str, str] = field(default_factory=dict)  # what the words of the situation column stand for

    def having(self, *keys: str) -> list[Slot]:
        """The columns with one of some keys, left to right."""
        return [slot for slot in self.slots if slot.key in keys]

    def free(self, *keys: str) -> list[Slot]:
        """Those of them, or of all columns, that the user has not settled."""
        return [slot for slot in (self.having(*keys) if keys else self.slots) if slot.by != "user"]

    @cached_property
    def is_plain(self) -> bool:
        """Whether it has the program's own headers, as a table from a script has."""
        return {"housing_code", "places"} <= {slug(each.text) for each in self.block.headings}

    def gives(self, total: Slot, *factors: Slot) -> bool:
        """Whether a column is the places times one of some others."""
        return any(
            is_product(total.numbers, places.numbers, factor.numbers)
            for places in self.having("places")
            for factor in factors
            if factor is not total
        )
