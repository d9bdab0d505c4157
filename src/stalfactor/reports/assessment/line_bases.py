"""What the report says of each line. What many lines have in common is printed once, under a number."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stalfactor.law.maximum import UNDATED
from stalfactor.messages import Message
from stalfactor.permits.judgement import Line
from stalfactor.reports.assessment import verdict_words

# The comparisons that the figures in a line's row show by themselves.
_IN_THE_ROW = {"claim_equal", "claim_above"}


class Entry(NamedTuple):
    """A line with its position, the sentences printed for it alone, and the numbers of its two bases."""

    position: int
    line: Line
    reasons: Sequence[Message]
    factor_basis: int | None = None
    maximum_basis: int | None = None


class Basis(NamedTuple):
    """How the factor of a system follows from the lists, or a finding on a maximum value."""

    number: int
    steps: Sequence[Message]


def _row_says_all(line: Line) -> bool:
    """Whether the lists alone support a claim, which the figures of its row show."""
    return (
        line.verdict == "supported"
        and not line.judgement.advice
        and all(each.code in _IN_THE_ROW for each in (line.reason, *line.findings))
        and line.claim.group_kg is None  # a row does not show these two
        and line.claim.claimed_reduction_pct is None
    )


@dataclass
class Entries:
    """The entries of a report's lines. A short one keeps all reasons of a line that needs a look together."""

    is_long: bool
    bases: dict[tuple[str, ...], Basis] = field(default_factory=dict)

    def _number(self, steps: Sequence[Message]) -> int | None:
        if not steps:
            return None
        basis = Basis(len(self.bases) + 1, steps)
        return self.bases.setdefault(tuple(map(str, steps)), basis).number

    def of(self, position: int, line: Line) -> Entry:
        """The entry of a line, which adds the bases that are new."""
        finding = None if line.maximum is UNDATED else line.maximum
        is_plain = _row_says_all(line)
        is_simple = is_plain and not (line.is_above_maximum or (finding and finding.is_open))
        if not (is_simple or self.is_long):
            return Entry(position, line, [line.reason, *verdict_words.steps(line)])
        arithmetic = [each for each in line.judgement.reasons if each is not line.reason]
        findings = [each for each in line.findings if each is not line.reason]
        return Entry(
            position,
            line,
            [] if is_plain else [line.reason, *findings],
            self._number(arithmetic),
            self._number([finding.reason] if finding else []),
        )
