"""What the report of an assessment needs beside the figures of its JSON."""

from collections import defaultdict
from collections.abc import Callable

from stalfactor import limits
from stalfactor.jobs.results import Result
from stalfactor.language import Language, capitalised
from stalfactor.messages import Message, msg, notice
from stalfactor.permits.application_remarks import ADDED_UP, BY_OFFICER, TAKEN_OUT
from stalfactor.permits.assessment import Assessment
from stalfactor.reports.assessment import modelled_systems, question_words, verdict_words
from stalfactor.reports.assessment.line_bases import Entries
from stalfactor.reports.parts.annexes import Context
from stalfactor.schemas.application import CheckJob

GLOBALS = {"wording": verdict_words, "asking": question_words, "MOST_QUOTED": 200}
# Each cell and each item of a list costs WeasyPrint about 25 kB, so a longer report has fewer of them.
SHORT_REPORT_LINES = 100


def filters(language: Language) -> dict[str, Callable[[Message], str]]:
    """`told` is `say` with thousands separators in the figures of a sentence; `heading` names a situation."""

    def heading(situation: Message) -> str:
        text = language.say(situation)
        return text if situation.values else capitalised(text)  # a name stays as it was written

    return {"told": lambda message: language.say(language.grouped(message)), "heading": heading}


def _farms(assessment: Assessment) -> dict[str, list[tuple[int, list[int]]]]:
    """For each situation the positions of its farms among the totals, each with those of its houses."""
    houses, farms = defaultdict(list), defaultdict(list)
    for index, house in enumerate(assessment.houses):
        houses[house.key, house.farm].append(index)
    for index, farm in enumerate(assessment.farms):
        farms[farm.key].append((index, houses[farm.key, farm.farm]))
    return dict(farms)


def context(result: Result[CheckJob, Assessment], _: Language) -> Context:
    """The verdicts on an application, with the inputs of any system that the model judged."""
    job, lines = result.value.job, result.value.lines
    remedy = notice("write_verdicts_out", "Write the verdicts with --out, or split the file by farm.")
    limits.enforce(len(lines), limits.REPORT_LINES, msg("lines in a report"), remedy)
    advised = {line.claim.scenario for line in lines if line.judgement.advice}
    entries = Entries(is_long=len(lines) > SHORT_REPORT_LINES)
    done = {each.text.code for each in result.value.interventions}
    return modelled_systems.annex(job, advised, _) | {
        "lines": lines,
        "is_long": entries.is_long,
        "entries": [entries.of(position, line) for position, line in enumerate(lines)],
        "bases": list(entries.bases.values()),
        "farms": _farms(result.value),
        "assessment": result.value,
        "remarks": [each for each in result.value.other_remarks if each.text.code not in done],
        "taken_out": not done.isdisjoint(TAKEN_OUT),
        "by_officer": not done.isdisjoint(BY_OFFICER),
        "added_up": ADDED_UP in done,
        "lacking": any(line.total_kg is None for line in lines),
        "starred": result.value.has_partial_sums,
        "unsupported": any(line.verdict != "supported" for line in lines),
        "stacked": any(
            line.judgement.factor is not None and len(line.judgement.reasons) > 1 for line in lines
        ),
    }
