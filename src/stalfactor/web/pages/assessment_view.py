"""An assessment on a page: the lines that are shown, and its files."""

import math
from collections.abc import Callable
from typing import NamedTuple

from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import Message, msg
from stalfactor.permits.application_remarks import ADDED_UP
from stalfactor.permits.assessment import Assessment
from stalfactor.permits.judgement import VERDICTS, Line, label_of
from stalfactor.reports.assessment import assessment_sheets, verdict_words
from stalfactor.reports.formats.sheets import to_xlsx
from stalfactor.rounding import trimmed
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import Claim
from stalfactor.web import downloads
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.pages.line_entries import Entries

LINES_ON_A_PAGE = 50


class Listed(NamedTuple):
    """A line of the files, with its index among all of them. One that was removed has no verdict."""

    at: int
    key: str
    label: str
    claim: Claim
    line: Line | None


def _judged(holds: Callable[[Line], object]) -> Callable[[Listed], bool]:
    return lambda each: each.line is not None and bool(holds(each.line))


def _with_verdict(verdict: str) -> Callable[[Listed], bool]:
    return _judged(lambda line: line.verdict == verdict)


_FILTERS: dict[str, tuple[Message, Callable[[Listed], bool]]] = {
    "all": (msg("all lines"), lambda each: True),
    **{key: (name, _with_verdict(key)) for key, name in VERDICTS.items()},
    "above": (msg("above the maximum value"), _judged(lambda line: line.is_above_maximum)),
    "asks": (msg("a fact is missing"), _judged(lambda line: line.asks)),
    "removed": (msg("removed by you"), lambda each: each.line is None),
}


def _holds(line: Listed, words: list[str], language: Language) -> bool:
    claim = line.claim
    names = (
        verdict_words.farm(claim.farm),
        verdict_words.house(claim.house),
        verdict_words.system(claim),
        line.label,
    )
    text = language.say([*names, verdict_words.situation(claim.situation, claim.situation_name)]).casefold()
    return all(word in text for word in words)


def _searched(lines: list[Listed], query: str, language: Language) -> list[Listed]:
    """The lines of the house that a query names, or else those that hold all its words."""
    if not (words := query.casefold().split()[:20]):
        return lines
    named = [
        each
        for each in lines
        if language.say(verdict_words.house(each.claim.house)).casefold().split() == words
    ]
    return named or [each for each in lines if _holds(each, words, language)]


def shown(assessment: Assessment) -> dict[str, object]:
    """What the templates need of any assessment."""
    summed = [each.text for each in assessment.remarks if each.text.code == ADDED_UP]
    has_reserve = assessment.above_maximum or assessment.nothing_requested or summed or not assessment.lines
    return {
        "assessment": assessment,
        "summed": summed,
        "is_green": assessment.passed and not has_reserve,
        "trimmed": trimmed,
        "wording": verdict_words,
        "VERDICTS": VERDICTS,
    }


def listing(assessment: Assessment, job: CheckJob, entries: Entries, visit: Visit) -> dict[str, object]:
    """One page of the lines of some files, the removed ones among them, which `job` still has.

    A line that was shown stays in the list until the filter or the search changes, whatever has become of
    it. So an answer moves no line to a page that was already passed.
    """
    judged, files = iter(assessment.lines), job.origins or [""] * len(job.claims)
    lines = [
        Listed(index, key, label_of(claim, file), claim, None if index in entries.removed else next(judged))
        for index, (key, claim, file) in enumerate(zip(entries.keys, job.claims, files, strict=True))
    ]
    counts = {key: sum(map(passes, lines)) for key, (_, passes) in _FILTERS.items()}
    if only := visit.get("only"):
        visit = Visit(visit.lang, {"show": only})
    is_other = visit.get("seen_under") not in ("", f"{visit.get('show')} {visit.get('q')}".strip())
    seen = set() if is_other else set(visit.get("seen").split())
    chosen = (
        visit.get("show")
        if counts.get(visit.get("show")) or (seen and visit.get("show") in counts)
        else "all"
    )
    found = {
        each.at
        for each in _searched(lines, visit.get("q"), Language(visit.lang))
        if _FILTERS[chosen][1](each)
    }
    kept = [each for each in lines if each.at in found or each.key in seen]
    pages = max(1, math.ceil(len(kept) / LINES_ON_A_PAGE))
    page = min(max(1, visit.number("page") or (0 if is_other else visit.number("on_page"))), pages)
    here = kept[(page - 1) * LINES_ON_A_PAGE : page * LINES_ON_A_PAGE]
    return {
        "filters": [
            (key, name, counts[key]) for key, (name, _) in _FILTERS.items() if counts[key] or key == chosen
        ],
        "counts": counts,
        "chosen": chosen,
        "searched": visit.fields.get("q", ""),
        "seen": " ".join(sorted(seen | {each.key for each in here})),
        "seen_under": f"{chosen} {visit.get('q')}".strip(),
        "lines": here,
        "page": page,
        "pages": pages,
    }


def download(result: Result[CheckJob, Assessment], visit: Visit, name: str = "") -> Reply:
    """The workbook or the report."""
    language = Language(visit.lang)
    stem = downloads.file_stem(language.say(msg("assessment")), name)
    if visit.get("download") == "report":
        return downloads.report(result, visit.lang, stem)
    return Reply.download(f"{stem}.xlsx", to_xlsx(assessment_sheets.assessed(result, visit.lang), language))
