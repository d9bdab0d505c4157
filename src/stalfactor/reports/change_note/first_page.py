"""The moved factors on one page: spelled out where there is room, and else packed, or cut short."""

import textwrap
from collections import Counter
from dataclasses import dataclass

from stalfactor.editions.changes import Differences, Kind, Moves
from stalfactor.language import Language, capitalised
from stalfactor.reports.change_note.causes import described, detail, main_detail

# What fits under the header and the box in the type of diff.html.j2: in lines, and in letters of a column.
_LINES, _SECTION_LINES, _HEADING_LINES = 43, 2.5, 1.3
_TITLE_LETTERS, _DETAIL_LETTERS, _HALF_LETTERS, _PAGE_LETTERS, _HEADER_LETTERS = 70, 44, 48, 130, 20
_LONGEST_TEXT, _LONGEST_SHARED = 140, 250
_FEW_LINES = 3


def _lines(text: str, letters: int) -> int:
    return len(textwrap.wrap(text, letters))


@dataclass(frozen=True)
class Line:
    """A move in words. `index` is its place in the JSON's list."""

    index: int
    title: str
    detail: str


@dataclass
class Group:
    """The moves of one cause, `across` of them on a line.

    One has room for its detail, and two for their titles; more have only their codes. `shared` then names
    the references or inputs that moved them.
    """

    kind: Kind
    lines: list[Line]
    shared: str
    most_across: int
    across: int = 1
    is_cut: bool = False

    @property
    def batches(self) -> list[list[Line]]:
        """The moves of each line."""
        return [self.lines[start : start + self.across] for start in range(0, len(self.lines), self.across)]

    @property
    def height(self) -> int:
        """The lines that it takes under its heading."""
        if self.across == 1:
            return sum(
                max(_lines(each.title, _TITLE_LETTERS), _lines(each.detail, _DETAIL_LETTERS))
                for each in self.lines
            )
        return _lines(self.shared, _PAGE_LETTERS) + sum(
            max(_lines(each.title, _HALF_LETTERS) for each in batch) if self.across == 2 else 1
            for batch in self.batches
        )

    def shrink(self) -> None:
        """Put more on a line, or else leave the last line out."""
        if self.across < self.most_across:
            self.across = 2 if self.across == 1 else self.most_across
        elif self.lines:
            self.lines, self.is_cut = self.lines[: -len(self.batches[-1])], True
        else:
            self.shared = ""


def _groups(moves: Moves, most_across: int, language: Language) -> list[Group]:
    def short(words: object, letters: int = _LONGEST_TEXT) -> str:
        text = " ".join(language.say(words).split())
        return capitalised(text if len(text) <= letters else text[:letters] + "…")

    places, groups = {move.id: index for index, move in enumerate(moves.moved)}, []
    for kind, own in moves.by_cause.items():
        lines = [Line(places[each.id], short(described(each)), short(detail(each))) for each in own]
        shared = Counter(language.say(main_detail(each)) for each in own if each.reference or each.largest)
        names = "; ".join(name for name, _ in shared.most_common())
        groups.append(Group(kind, lines, short(names, _LONGEST_SHARED), most_across))
    return groups


def fitted(found: Differences, language: Language) -> dict[str, list[Group]]:
    """The groups of the systems and of the rows. The longest is packed first, and rows are cut first."""
    systems = _groups(found.moved_systems, 5, language) if found.moved_systems else []
    rows = _groups(found.moved_rows, 3, language)
    sections, groups = (
        {name: own for name, own in (("systems", systems), ("rows", rows)) if own},
        systems + rows,
    )
    room = _LINES - _SECTION_LINES * len(sections) - _HEADING_LINES * len(groups)
    room -= 2 * (len(found.old + found.new) // _HEADER_LETTERS)
    while sum(each.height for each in groups) > max(room, 0):
        long = [each for each in groups if each.height > _FEW_LINES]
        loose = [each for each in long if each.across < each.most_across]
        first = loose or [each for each in long if each in rows] or groups
        max(first, key=lambda each: each.height).shrink()
    return sections
