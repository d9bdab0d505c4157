"""How the assessment of one application differs between the rules of two releases."""

import math
from collections.abc import Iterator
from decimal import Decimal

from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.permits.application_remarks import ids_of
from stalfactor.permits.assessment import Assessment, Total
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.rounding import to_decimals, trimmed
from stalfactor.schemas.claims import COMPARED


def _differs(old: float | Decimal | None, new: float | Decimal | None) -> bool:
    return old is not new if old is None or new is None else not math.isclose(old, new)


def _figure(value: float | Decimal | None, decimals: int = 6) -> Message | Decimal:
    return msg("none") if value is None else trimmed(to_decimals(Decimal(str(value)), decimals))


def _of_line(stored: Line, line: Line) -> Iterator[Notice]:
    name, finding = line.label, line.maximum
    if stored.verdict != line.verdict:
        yield notice(
            "superseded_verdict",
            "Line {line} was {old}, and is {new} today. {reason}",
            line=name,
            old=VERDICTS[stored.verdict],
            new=VERDICTS[line.verdict],
            reason=line.reason,
        )
    if _differs(stored.judgement.factor, line.judgement.factor):
        yield notice(
            "superseded_line_factor",
            "The factor of line {line} was {old}, and is {new} today.",
            line=name,
            old=_figure(stored.judgement.factor),
            new=_figure(line.judgement.factor),
        )
    if line.counts_its_claim and _differs(stored.total_kg, line.total_kg):
        yield notice(
            "superseded_unlisted_total",
            "Line {line} has an unlisted system, which today counts for no less than it claims. Its kg were "
            "{old}, and are {new} today.",
            line=name,
            old=_figure(stored.total_kg, 1),
            new=_figure(line.total_kg, 1),
        )
    before = (stored.maximum.meets, stored.maximum.exemption) if stored.maximum else (None, None)
    if finding and before != (finding.meets, finding.exemption):
        yield notice(
            "superseded_maximum",
            "Line {line} has another finding on its maximum value today. {reason}",
            line=name,
            reason=finding.reason,
        )


def _of_totals(then: Assessment, today: Assessment) -> Iterator[Notice]:
    for key in dict.fromkeys([*COMPARED, *then.situations]):
        situation = SITUATIONS[key] if key in COMPARED else key
        old, new = (each.situations.get(key, Total()) for each in (then, today))
        if _differs(old.total_kg, new.total_kg):
            yield notice(
                "superseded_total",
                "The total in kg ({situation}) was {old}, and is {new} today.",
                situation=situation,
                old=_figure(old.total_kg, 1),
                new=_figure(new.total_kg, 1),
            )
        elif old.complete and not new.complete:
            yield notice(
                "superseded_completeness",
                "The total ({situation}) is incomplete today.",
                situation=situation,
            )
    if apart := [name for name in today.situations if name not in (*COMPARED, *then.situations)]:
        yield notice(
            "superseded_situations",
            "These AERIUS situations were added to another, and stand apart today: {names}.",
            names=", ".join(apart),
        )


def changed_verdicts(then: Assessment, today: Assessment) -> Iterator[Notice]:
    """The verdicts, factors, maximum values and totals that differ."""
    for stored, line in zip(then.lines, today.lines, strict=True):
        yield from _of_line(stored, line)
    yield from _of_totals(then, today)
    if then.passed and (unlisted := [line for line in today.lines if line.needs_decision]):
        yield notice(
            "superseded_nothing_open",
            "The assessment left nothing open. Today these lines need a decision of the authority: {lines}.",
            lines=ids_of(unlisted),
        )
