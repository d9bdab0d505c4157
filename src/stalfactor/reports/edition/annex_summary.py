"""What a reader must know first of a proposed annex: which factors move, and what that does not show."""

import itertools
from dataclasses import dataclass

from stalfactor.editions.grounds import System
from stalfactor.editions.proposed_annex import Annex
from stalfactor.language import Language

_NEAR_EQUAL = 0.05  # the relative difference between two computed factors
# The opening page's room for moves and warnings, in lines, and the letters on one of them.
_LINES = 22
_LETTERS = 118
_REASON_LINES = 2
_WARNING_LINES = 5
_REST_LINES = 2


@dataclass(frozen=True)
class Move:
    """A system that moves on its own ground, with those that move only because it is their reference."""

    system: System
    followers: list[System]

    @property
    def lines(self) -> int:
        """The most that it takes on the opening page."""
        return 1 + _REASON_LINES * (self.system.ground == "decided") + bool(self.followers)

    @property
    def weight(self) -> tuple[int, bool, float]:
        """Where room is short, references come first, then decisions, then the largest changes."""
        listed, proposed = self.system.listed, self.system.proposed
        change = abs(proposed - (listed or 0)) / max(proposed, listed or 0)
        return len(self.followers), self.system.ground == "decided", float(change)


def moves(annex: Annex) -> list[Move]:
    """Every system that moves, in the law's order."""
    following = [each for each in annex.moved if each.reference and each.ground != "replaced"]
    followers: dict[str, list[System]] = {}
    for each in following:
        followers.setdefault(each.reference.code if each.reference else "", []).append(each)
    led = {each.code for each in following} - followers.keys()
    return [Move(each, followers.get(each.code, [])) for each in annex.moved if each.code not in led]


def _lines(some: list[Move]) -> int:
    """Each animal category has a heading."""
    return sum(each.lines for each in some) + len({each.system.housing.category for each in some})


def on_one_page(annex: Annex) -> tuple[list[Move], list[System]]:
    """The moves that the opening page has room for, and the systems that it can only name."""
    every, room = moves(annex), _LINES - _WARNING_LINES * bool(annex.warnings)
    if _lines(every) <= room:
        return every, []
    chosen: list[Move] = []
    for move in sorted(every, key=lambda each: each.weight, reverse=True):
        chosen += [move] if _lines([*chosen, move]) <= room - _REST_LINES else []
    fitting = {each.system.code for each in chosen}
    shown = [each for each in every if each.system.code in fitting]
    told = fitting | {each.code for move in shown for each in move.followers}
    return shown, [each for each in annex.moved if each.code not in told]


def _width(letter: str) -> float:
    """About how many ordinary letters it is wide. One that the font lacks may be spelt out as [U+4E2D]."""
    if letter > "ž" and letter not in "–—‘’“”…₂₃":
        return 10
    return 2 if letter in "MWmw@%—…" else 1.4 if letter.isupper() else 1.15 if letter.isdigit() else 1


def cut(text: str, lines: float) -> str:
    """The whole words of a text that fit on some lines of the opening page. Half a code is another code."""
    text = " ".join(text.split())
    fitting = sum(end <= lines * _LETTERS for end in itertools.accumulate(map(_width, text)))
    return text if fitting == len(text) else text[: fitting - 2].rsplit(" ", 1)[0] + "\N{NO-BREAK SPACE}…"


def widest(annex: Annex) -> System | None:
    """The system whose factor was held against the widest interval, as a share of the computed factor."""
    widths = {
        each.code: (each.interval[1] - each.interval[0]) / each.computed
        for each in annex.systems
        if each.interval and each.computed and each.ground in ("replaced", "confirmed", "new")
    }
    return annex.by_code[max(widths, key=widths.__getitem__)] if any(widths.values()) else None


def near_equals(annex: Annex) -> tuple[System, System] | None:
    """The most alike pair in one category of which the first keeps its factor and the second does not."""
    tested = [each for each in annex.systems if each.deciding and not each.deciding.repeats_reference]
    pairs = [
        (abs(replaced.computed / kept.computed - 1), kept, replaced)
        for kept, replaced in itertools.permutations(tested, 2)
        if (kept.ground, replaced.ground) == ("confirmed", "replaced") and kept.computed and replaced.computed
        if kept.housing.category == replaced.housing.category and kept.proposed != replaced.proposed
    ]
    nearest = min(pairs, key=lambda pair: pair[0], default=None)
    return nearest[1:] if nearest and nearest[0] <= _NEAR_EQUAL else None


def left_behind(annex: Annex) -> list[tuple[System, System]]:
    """Each system that no row counts for, with a replaced one under its heading. Equal factors come first."""
    replaced = [each for each in annex.systems if each.ground == "replaced"]
    pairs = []
    for each in annex.systems:
        heading = each.code.rpartition(".")[0]
        siblings = [other for other in replaced if other.code.rpartition(".")[0] == heading]
        if siblings and heading != each.housing.category and each.ground in ("carried", "rescaled"):
            pairs.append((each, min(siblings, key=lambda other: other.listed != each.listed)))
    return sorted(pairs, key=lambda pair: (pair[0].listed != pair[1].listed, -pair[1].proposed))


def reasons(annex: Annex, noted: set[str], _: Language) -> list[list[System]]:
    """The systems with more to say than that they are carried. Those that say the same stand together."""
    groups: dict[object, list[System]] = {}
    for each in annex.systems:
        if each.ground != "carried" or each.rows or each.code in noted:
            factors = None if each.ground == "carried" else (str(each.listed), str(each.proposed))
            groups.setdefault((_.say(each.reason), each.ground, factors), []).append(each)
    return list(groups.values())
