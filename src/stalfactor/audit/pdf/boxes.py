"""Boxes and transformations on a page, in points."""

from collections.abc import Iterable
from typing import NamedTuple, Self, TypeAlias

Point: TypeAlias = tuple[float, float]
Matrix: TypeAlias = tuple[float, ...]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)


class Box(NamedTuple):
    """An upright rectangle."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> Self:
        """The smallest that holds some points."""
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def is_empty(self) -> bool:
        """Whether it has no area."""
        return self.right <= self.left or self.top <= self.bottom

    def within(self, other: "Box") -> "Box":
        """The part that lies in another."""
        return Box(
            max(self[0], other[0]), max(self[1], other[1]), min(self[2], other[2]), min(self[3], other[3])
        )

    def overlaps(self, other: "Box") -> bool:
        """Whether they share any area."""
        return not self.within(other).is_empty

    def widened(self, sideways: float, upwards: float) -> "Box":
        """With a margin on each side."""
        return Box(self.left - sideways, self.bottom - upwards, self.right + sideways, self.top + upwards)


NOWHERE = Box(0, 0, 0, 0)


def product(first: Matrix, then: Matrix) -> Matrix:
    """One transformation after another."""
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def moved(x: float, y: float, matrix: Matrix) -> Point:
    """A point after a transformation."""
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def corners(left: float, bottom: float, right: float, top: float, matrix: Matrix = IDENTITY) -> list[Point]:
    """Those of a rectangle after a transformation, going round."""
    return [moved(x, y, matrix) for x, y in ((left, bottom), (right, bottom), (right, top), (left, top))]
