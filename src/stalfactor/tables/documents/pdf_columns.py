"""The columns of a table in a PDF, from its rules or from how its text lines up."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.tables.documents.pdf_bands import Band, Stack

_TOUCH = 1.0  # points by which neighbours may overlap
_WIDEST_HEADING = 6  # columns


@dataclass
class _Column:
    x0: float
    x1: float
    ruled: bool
    rows: set[int]


def _under(stack: Stack, columns: Sequence[_Column]) -> list[int]:
    slack = 2 * _TOUCH if stack.ruled else 0
    return [
        at for at, each in enumerate(columns) if stack.x0 + slack < each.x1 and each.x0 < stack.x1 - slack
    ]


def _columns(rows: dict[int, Band], head: int) -> list[_Column]:
    """Narrow cells make the columns, and wide ones span them."""
    columns: list[_Column] = []
    stacks = [(number, stack) for number, band in rows.items() for stack in band.stacks]
    for number, stack in sorted(stacks, key=lambda each: (not each[1].ruled, each[1].x1 - each[1].x0)):
        under = [columns[at] for at in _under(stack, columns)]
        if not under:
            columns.append(_Column(stack.x0, stack.x1, stack.ruled, {number}))
        elif len(under) == 1 and not under[0].ruled:
            under[0].x0, under[0].x1 = min(under[0].x0, stack.x0), max(under[0].x1, stack.x1)
        if under:
            min(under, key=lambda each: each.x0).rows.add(number)
    columns.sort(key=lambda each: each.x0)
    # A header on the left and its numbers on the right need not overlap. No row then fills both.
    for only_header in (True, False):
        for left, right in itertools.pairwise(list(columns)):
            bare = [each for each in (left, right) if max(each.rows) <= head]
            if not (left.ruled or right.ruled or left.rows & right.rows) and (
                len(bare) == 1 if only_header else min(right.rows) > head
            ):
                right.x0, right.rows = left.x0, left.rows | right.rows
                columns.remove(left)
    return columns


def _headed(stack: Stack, columns: Sequence[_Column], below: Band) -> list[int]:
    """The columns of a heading above the header: the one that it starts with, or those it is centred on."""
    under = _under(stack, columns)
    starts = [piece.x0 for each in below.stacks for piece in each.pieces] + [each.x0 for each in columns]
    if under and any(abs(stack.x0 - x) < _TOUCH for x in starts):
        return under
    spans = [
        range(first, last + 1)
        for first in range(len(columns))
        for last in range(first, min(first + _WIDEST_HEADING, len(columns)))
        if all(first <= at <= last for at in under)
    ]

    def misfit(span: range) -> float:
        off = abs(columns[span[0]].x0 + columns[span[-1]].x1 - stack.x0 - stack.x1) / 2
        return off + len(span) * below.size

    return list(min(spans, key=misfit)) if spans else under


def placed(bands: Sequence[Band]) -> list[list[tuple[Stack, int, int]]] | None:
    """The stacks of each row with their first and last column, or None if they do not line up."""
    body = next((number for number, band in enumerate(bands) if band.has_figure and band.is_row), 1)
    head = max(range(body), key=lambda number: (len(bands[number].stacks), number), default=-1)
    upper = {number for number in range(head) if bands[number].table is None}
    rows = {number: band for number, band in enumerate(bands) if band.is_row and number not in upper}
    columns = _columns(rows, body - 1)
    found = []
    for number, band in enumerate(bands):
        row: list[tuple[Stack, int, int]] = []
        for stack in band.stacks:
            under = _headed(stack, columns, bands[head]) if number in upper else _under(stack, columns)
            under = under or [max((at for at, each in enumerate(columns) if each.x0 < stack.x0), default=0)]
            if row and row[-1][2] >= under[0]:
                before, first, _ = row[-1]
                if first >= under[0] and _clash(before, stack):
                    return None
                row[-1] = before, first, max(first, under[0] - 1)
            # Text that merely runs over into the next column is not merged with it.
            row.append((stack, under[0], under[-1] if stack.ruled or number in upper else under[0]))
        found.append(row)
    return found


def _clash(one: Stack, other: Stack) -> bool:
    """Whether two stacks in one column stand beside each other, with a number among them."""
    return one.x1 <= other.x0 and not (one.ruled or other.ruled) and (one.has_figure or other.has_figure)
