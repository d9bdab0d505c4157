"""What differs between two editions: the factors that move as printed, and each row's change by cause."""

from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Literal, TypeAlias, get_args

from stalfactor.answers import Json, Told
from stalfactor.editions.grounds import Ground
from stalfactor.schemas.base import Text
from stalfactor.schemas.legal_list import Origin

Status: TypeAlias = Literal["added", "removed", "changed"]
# Why a printed factor moves, in the order in which a change note gives the causes.
Kind: TypeAlias = Literal[
    "decision",
    "reference",
    "list",
    "evidence",
    "inputs",
    "parameters",
    "not_recommended",
    "recommended_again",
    "rounding",
    "program",
    "new_code",
    "removed_code",
]
PROGRAM = "program"
SHARED_STEP = " + "  # between the inputs that can only be put in together


def _kind_of(place: str) -> Kind:
    if place == PROGRAM:
        return "program"
    if place.partition(".")[0] in ("parameters", "model", "weights"):
        return "parameters"
    is_reference = place.startswith(("listed_reference", "campaign.listed", "derivation.reference.factor_kg"))
    return "reference" if is_reference else "inputs"


@dataclass(frozen=True)
class Cause:
    """A changed input, and its effect on each figure. Its values are given only where they are short."""

    input: str
    old: object
    new: object
    effect: float
    anchored_effect: float | None
    recommended_effect: float

    @property
    def kind(self) -> Kind:
        """The kind of its input, or of the first of several."""
        return _kind_of(self.input.partition(SHARED_STEP)[0])


@dataclass(frozen=True)
class RowChange:
    """A row that differs. `old` and `new` are its model factors, and no figure is rounded."""

    id: str
    title: Text
    category: str | None
    status: Status
    old: float | None
    new: float | None
    old_anchored: float | None
    new_anchored: float | None
    old_recommended: float | None
    new_recommended: float | None
    causes: list[Cause] = field(default_factory=list)
    other_changes: list[str] = field(default_factory=list)  # what changes apart from the factors

    def plain(self) -> Json:
        """The JSON."""
        return vars(self) | {"title": self.title.plain(), "causes": [asdict(each) for each in self.causes]}


@dataclass(frozen=True)
class Move:
    """A system or a row whose factor is printed differently. `id` is its code or its id."""

    id: str
    title: Text
    category: str | None
    old: Decimal | None
    new: Decimal | None
    cause: Kind
    also: list[Kind]  # the lesser causes
    reference: str | None = None  # the code of the reference, where that is the cause
    largest: Cause | None = None  # of a row: the input of that cause with the largest effect
    row: str | None = None  # of a system: the row that gives or gave its factor
    decision: Text | None = None  # of a system: the reason of the newer edition's decision
    grounds: tuple[Ground | None, Ground | None] | None = None  # of a system; none without an annex

    def plain(self) -> Json:
        """The JSON."""
        data: Json = {
            "code" if self.grounds else "id": self.id,
            "title": self.title.plain(),
            "category": self.category,
            "old": None if self.old is None else f"{self.old:f}",
            "new": None if self.new is None else f"{self.new:f}",
            "cause": self.cause,
            "also": self.also,
            "reference": self.reference,
        }
        if self.grounds:
            return data | {"row": self.row, "old_ground": self.grounds[0], "new_ground": self.grounds[1]}
        return data | {"input": self.largest and self.largest.input}


@dataclass(frozen=True)
class Moves:
    """How many systems or rows were compared as printed, and those of them that move."""

    compared: int
    moved: list[Move]

    @property
    def by_cause(self) -> dict[Kind, list[Move]]:
        """The moves under their main cause."""
        groups = {kind: [each for each in self.moved if each.cause == kind] for kind in get_args(Kind)}
        return {kind: own for kind, own in groups.items() if own}

    def plain(self) -> Json:
        """The JSON."""
        return {
            "compared": self.compared,
            "count": len(self.moved),
            "by_cause": {kind: len(own) for kind, own in self.by_cause.items()},
            "moves": [each.plain() for each in self.moved],
        }


@dataclass(frozen=True)
class Differences:
    """What moves as printed, the rows that differ in any digit, and the number of those that do not.

    Systems are compared if an edition has an annex. `against_list` stands in for the other's, if it has none.
    """

    old: str
    new: str
    unchanged: int
    rows: list[RowChange]
    moved_rows: Moves
    moved_systems: Moves | None
    against_list: Origin | None

    @property
    def counts(self) -> dict[str, int]:
        """The number of rows of each status."""
        return {key: sum(row.status == key for row in self.rows) for key in ("added", "removed", "changed")}

    @property
    def same_as_printed(self) -> int:
        """The number of changed rows whose recommended factor is printed as it was."""
        moved = {each.id for each in self.moved_rows.moved}
        return sum(row.status == "changed" and row.id not in moved for row in self.rows)

    def messages(self) -> list[Told]:
        """There are none: the warnings on a row belong to the build of its edition."""
        return []

    def plain(self) -> Json:
        """The JSON."""
        return {
            "old": self.old,
            "new": self.new,
            "unchanged": self.unchanged,
            "counts": self.counts,
            "rows": [row.plain() for row in self.rows],
            "moved_systems": self.moved_systems and self.moved_systems.plain(),
            "against_list": self.against_list and self.against_list.name,
            "moved_rows": self.moved_rows.plain(),
            "same_as_printed": self.same_as_printed,
        }
