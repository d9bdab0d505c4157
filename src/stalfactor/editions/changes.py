"""What differs between two editions: each row that changed, and the cause of each part of its change."""

from dataclasses import asdict, dataclass, field
from typing import Literal, TypeAlias

from stalfactor.answers import Json, Told
from stalfactor.schemas.base import Text

Status: TypeAlias = Literal["added", "removed", "changed"]


@dataclass(frozen=True)
class Cause:
    """A changed input, and its effect on each figure. Its values are given only where they are short."""

    input: str
    old: object
    new: object
    effect: float
    anchored_effect: float | None
    recommended_effect: float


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
class Differences:
    """The rows that differ between two editions, and the number of those that do not."""

    old: str
    new: str
    unchanged: int
    rows: list[RowChange]

    @property
    def counts(self) -> dict[str, int]:
        """The number of rows of each status."""
        return {key: sum(row.status == key for row in self.rows) for key in ("added", "removed", "changed")}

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
        }
