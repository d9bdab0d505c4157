"""What an assessment shows beside its verdicts."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from stalfactor import limits
from stalfactor.jobs.results import Result
from stalfactor.language import Language, capitalised
from stalfactor.messages import Message, msg
from stalfactor.permits.assessment import Assessment, Data
from stalfactor.reports.assessment import modelled_systems, verdict_words
from stalfactor.reports.parts.annexes import Context

GLOBALS = {"wording": verdict_words}


def filters(language: Language) -> dict[str, Callable[[Message], str]]:
    """`told` is `say` with thousands separators in the figures of a sentence; `heading` names a situation."""

    def heading(situation: Message) -> str:
        text = language.say(situation)
        return text if situation.values else capitalised(text)  # a name stays as it was written

    return {"told": lambda message: language.say(language.grouped(message)), "heading": heading}


def _farms(assessment: Assessment) -> dict[str, list[tuple[int, list[int]]]]:
    """For each situation the positions of its farms among the totals, each with those of its houses."""

    def owner(total: Data) -> tuple[str, str]:
        return total["situation_name"] or total["situation"], total["farm"]

    houses, farms = defaultdict(list), defaultdict(list)
    for index, house in enumerate(assessment.parts["houses"]):
        houses[owner(house)].append(index)
    for index, (situation, farm) in enumerate(map(owner, assessment.parts["farms"])):
        farms[situation].append((index, houses[situation, farm]))
    return dict(farms)


def context(result: Result[Any, Any], _: Language) -> Context:
    """The verdicts on an application, with the inputs of any system that the model judged."""
    job, lines = result.value.job, result.value.lines
    remedy = msg("Write the verdicts with --out, or split the file by farm.")
    limits.enforce(len(lines), limits.REPORT_LINES, msg("lines in a report"), remedy)
    advised = {line.claim.scenario for line in lines if line.judgement.advice}
    return modelled_systems.annex(job, advised, _) | {
        "lines": lines,
        "farms": _farms(result.value),
        "remarks": result.value.remarks,
        "lacking": any(line.total_kg is None for line in lines),
        "starred": any(
            not each["complete"] or (each["claimed_kg"] and each["lines_without_claim"])
            for each in result.value.summary["situations"].values()
        ),
        "unsupported": any(line.verdict != "supported" for line in lines),
        "stacked": any(
            line.judgement.factor is not None and len(line.judgement.reasons) > 1 for line in lines
        ),
    }
