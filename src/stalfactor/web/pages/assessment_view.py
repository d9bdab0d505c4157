"""An assessment on a page: the lines that are shown, and its files."""

import math
from collections.abc import Callable

from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import Message, msg
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.reports.assessment import assessment_sheets, verdict_words
from stalfactor.reports.formats.sheets import to_xlsx
from stalfactor.rounding import trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.web import downloads
from stalfactor.web.exchange import Reply, Visit

LINES_ON_A_PAGE = 50


def _with_verdict(verdict: str) -> Callable[[Line], bool]:
    return lambda line: line.verdict == verdict


_FILTERS: dict[str, tuple[Message, Callable[[Line], bool]]] = {
    "all": (msg("all lines"), lambda line: True),
    **{key: (name, _with_verdict(key)) for key, name in VERDICTS.items()},
    "above": (msg("above the maximum value"), lambda line: line.is_above_maximum),
    "asks": (msg("a fact is missing"), lambda line: bool(line.asks)),
}


def _holds(line: Line, words: list[str], language: Language) -> bool:
    claim = line.claim
    names = (
        verdict_words.farm(claim.farm),
        verdict_words.house(claim.house),
        verdict_words.system(claim),
        claim.id,
    )
    text = language.say([*names, verdict_words.situation(claim.situation, claim.situation_name)]).casefold()
    return all(word in text for word in words)


def _searched(lines: list[tuple[int, Line]], query: str, language: Language) -> list[tuple[int, Line]]:
    """The lines of the house that a query names, or else those that hold all its words."""
    if not (words := query.casefold().split()[:20]):
        return lines
    named = [
        each
        for each in lines
        if language.say(verdict_words.house(each[1].claim.house)).casefold().split() == words
    ]
    return named or [each for each in lines if _holds(each[1], words, language)]


def shown(assessment: Assessment, visit: Visit) -> dict[str, object]:
    """What the templates need. Each line comes with its index among all lines."""
    lines, language = assessment.lines, Language(visit.lang)
    counts = {key: sum(map(passes, lines)) for key, (_, passes) in _FILTERS.items()}
    if only := visit.get("only"):
        visit = Visit(visit.lang, {"show": only})
    chosen = visit.get("show") if counts.get(visit.get("show")) else "all"
    found = _searched(list(enumerate(lines)), visit.get("q"), language)
    kept = [(index, line) for index, line in found if _FILTERS[chosen][1](line)]
    pages = max(1, math.ceil(len(kept) / LINES_ON_A_PAGE))
    page = min(max(1, visit.number("page") or visit.number("on_page")), pages)
    return {
        "assessment": assessment,
        "filters": [(key, name, counts[key]) for key, (name, _) in _FILTERS.items() if counts[key]],
        "counts": counts,
        "summed": [each.text for each in assessment.remarks if each.text.code == "situations_added_up"],
        "chosen": chosen,
        "searched": visit.get("q"),
        "lines": kept[(page - 1) * LINES_ON_A_PAGE : page * LINES_ON_A_PAGE],
        "page": page,
        "pages": pages,
        "trimmed": trimmed,
        "wording": verdict_words,
        "VERDICTS": VERDICTS,
    }


def download(result: Result[CheckJob, Assessment], visit: Visit, name: str = "") -> Reply:
    """The workbook or the report."""
    language = Language(visit.lang)
    stem = downloads.file_stem(language.say(msg("assessment")), name)
    if visit.get("download") == "report":
        return downloads.report(result, visit.lang, stem)
    return Reply.download(f"{stem}.xlsx", to_xlsx(assessment_sheets.assessed(result, visit.lang), language))
