"""What today's rules answer differently from an assessment that release 1.0.0 stored."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from stalfactor.inputs.lists import read_lists, read_mapping
from stalfactor.jobs.checks import check_setup
from stalfactor.jobs.setup import Options
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, joined, msg
from stalfactor.permits.assessment import Assessment, assess
from stalfactor.permits.fields import SITUATIONS
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.rounding import to_decimals, trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import COMPARED, Claim


def _apart(claims: list[Claim]) -> list[Claim]:
    """Release 1.0.0 added AERIUS situations up. It gave a farm's name to those of other types only."""
    documents = {
        (each.situation, each.group.rpartition("#")[0]) for each in claims if each.group and not each.farm
    }
    counts = Counter(situation for situation, _ in documents)
    return [
        replace(each, situation="unassigned", situation_name=each.farm or each.place)
        if each.group and (each.farm or counts[each.situation] > 1)
        else each
        for each in claims
    ]


def _today(job: CheckJob) -> CheckJob:
    """The stored claims and listed factors, with today's maximum values and model."""
    lists = [home for home in job.lists if home.family != "maximum_values"]
    lists += read_lists(families=["maximum_values"])
    setup = check_setup(job.scenarios, Options(draws=job.setup.draws, seed=job.setup.seed), Law(lists))
    return job.changed(setup=setup, lists=lists, mapping=read_mapping(), claims=_apart(job.claims))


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


def _of_reading(job: CheckJob) -> Iterator[Message]:
    """The job holds what 1.0.0 made of its files, and not the files. These are signs of a misreading."""
    unused = list(dict.fromkeys(name for claim in job.claims for name, _ in claim.others))
    tabled = [claim for claim in job.claims if job.files and not claim.group]
    signs: list[Message] = []
    if unused:
        signs.append(msg("Columns not used: {columns}.", columns=", ".join(unused)[:1_000]))
    if any(claim.problems or claim.places is None for claim in tabled):
        signs.append(msg("Some lines could not be read."))
    if len({claim.situation for claim in tabled}) > 1:
        signs.append(msg("Any line with an empty or merged situation cell was counted as requested."))
    if not job.claims or any(each.kind == "EmissionSource" for each in job.unchecked):
        signs.append(msg("A plain source was passed over, even if it was animal housing."))
    if signs:
        caveat = msg(
            "How release 1.0.0 read the files cannot be re-examined from this report; check them again."
        )
        yield joined(" ", *signs, caveat)


def changes(job: CheckJob, stored_results: dict[str, Any]) -> list[Message]:
    """The verdicts, factors, maximum values and totals that differ today, and what cannot be told."""
    today = assess(_today(job))
    pairs = zip(stored_results["rows"], today.lines, strict=False)
    found = [message for stored, line in pairs for message in _of_line(stored, line)]
    return [*found, *_of_totals(stored_results, today), *_of_reading(job)]
