"""How the assessment of one application differs between the rules of two releases."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from stalfactor.messages import Message, msg
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.rounding import to_decimals, trimmed
from stalfactor.schemas.claims import COMPARED


def _differs(stored: float | None, now: Any) -> bool:
    return (stored is None) != (now is None) or (stored is not None and not math.isclose(stored, now))


def _figure(value: float | Decimal | None, decimals: int = 6) -> Message | Decimal:
    return msg("none") if value is None else trimmed(to_decimals(Decimal(str(value)), decimals))


def _of_line(stored: dict[str, Any], line: Line) -> Iterator[Message]:
    name, finding = line.claim.id[:100], line.maximum
    if stored["verdict"] != line.verdict:
        yield msg(
            "Line {line} was {old}, and is {new} today. {reason}",
            line=name,
            old=VERDICTS[stored["verdict"]],
            new=VERDICTS[line.verdict],
            reason=line.reason,
        )
    if _differs(stored["factor"], line.judgement.factor):
        yield msg(
            "The factor of line {line} was {old}, and is {new} today.",
            line=name,
            old=_figure(stored["factor"]),
            new=_figure(line.judgement.factor),
        )
    if finding and (stored["meets_maximum"] != finding.meets or finding.exemption):
        yield msg(
            "Line {line} has another finding on its maximum value today. {reason}",
            line=name,
            reason=finding.reason,
        )


def _of_totals(stored: dict[str, Any], today: Assessment) -> Iterator[Message]:
    for key in COMPARED:
        old, new = (results["situations"].get(key, {}) for results in (stored, today.summary))
        if _differs(old.get("total_kg"), new.get("total_kg")):
            yield msg(
                "The total in kg ({situation}) was {old}, and is {new} today.",
                situation=SITUATIONS[key],
                old=_figure(old.get("total_kg"), 1),
                new=_figure(new.get("total_kg"), 1),
            )
        elif old.get("complete") and not new.get("complete"):
            yield msg("The total ({situation}) is incomplete today.", situation=SITUATIONS[key])
    if apart := [name for name in today.summary["situations"] if name not in COMPARED]:
        yield msg(
            "These AERIUS situations were added to another, and stand apart today: {names}.",
            names=", ".join(apart),
        )


def changed_verdicts(then: Assessment, today: Assessment) -> Iterator[Message]:
    """The verdicts, factors, maximum values and totals that differ."""
    for stored, line in zip(then.rows(), today.lines, strict=True):
        yield from _of_line(stored, line)
    yield from _of_totals(then.summary, today)
