"""Searching the legal lists."""

import math

from stalfactor.jobs.listed_lines import ListedLine, lines_of
from stalfactor.language import Language
from stalfactor.law.earlier_codes import succession
from stalfactor.messages import Message, msg
from stalfactor.reports.formats.sheets import Field, Sheet, to_xlsx
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, Technique
from stalfactor.web import downloads
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.pages.built_in_law import law, search
from stalfactor.web.rendering import render

ON_A_PAGE = 50
_KINDS: dict[str, tuple[type[Entry], Message]] = {
    "housing": (Housing, msg("housing systems")),
    "techniques": (Technique, msg("additional techniques")),
    "feed_measures": (FeedMeasure, msg("feed measures")),
}
_COLUMNS = (
    Field("code", msg("Code")),
    Field("label", msg("Description"), width=56),
    Field("animals", msg("Holds for"), width=32),
    Field("systems", msg("System numbers"), width=24),
    Field("factor_kg", msg("Listed factor"), FACTOR_UNIT),
    Field("reduction_pct", msg("Reduction"), "%"),
    Field("note", msg("Note"), width=40),
    Field("list", msg("List"), width=44),
    Field("adds_kg", msg("Adds to the factor"), FACTOR_UNIT),
    Field("permitted_before", msg("Only if permitted before"), width=24),
    Field("excludes", msg("Not together with"), width=24),
)
_MAXIMUM_COLUMNS = (
    *_COLUMNS[:3],
    Field("variant", msg("Variant")),
    _COLUMNS[4],
    Field("maximum", msg("Maximum value"), FACTOR_UNIT, width=20),
    Field("column", msg("Column"), width=8),
    Field("houses", msg("House"), width=76),
    Field("source", msg("Source"), width=24),
)


def _found(visit: Visit) -> list[ListedLine]:
    """The newest list comes first."""
    query = visit.get("q")[:100]
    kinds = tuple(kind for key, (kind, _) in _KINDS.items() if visit.get("kind") in ("", key))
    lines = search(query) if query else lines_of(law())
    fitting = (
        each
        for each in lines
        if isinstance(each.entry, kinds) and visit.get("list") in ("", each.home.family)
    )
    return sorted(fitting, key=lambda each: each.home.date, reverse=True)


def _workbook(found: list[ListedLine], lang: str) -> Reply:
    """All that the page tells of each line. The maximum values have a sheet, since a system has several."""
    rows = [
        (
            *(line.entry.code, line.entry.label, line.holds_for, ", ".join(line.entry.systems)),
            *(line.factor_kg, line.reduction_pct, line.entry.note, line.home.described),
            *(line.adds_kg, line.deadline, ", ".join(line.excludes)),
        )
        for line in found
    ]
    maxima = [
        (
            *(line.entry.code, line.entry.label, line.holds_for, each.animals, line.factor_kg),
            *(msg("none") if each.value is None else each.value, each.column, each.houses, each.source),
        )
        for line in found
        for each in line.maxima
    ]
    language, sheets = Language(lang), [Sheet(msg("Legal lists"), _COLUMNS, rows)]
    sheets += [Sheet(msg("Maximum values"), _MAXIMUM_COLUMNS, maxima)] if maxima else []
    return Reply.download(
        f"{downloads.file_stem(language.say(sheets[0].title))}.xlsx", to_xlsx(sheets, language)
    )


def page(visit: Visit) -> Reply:
    """The entries that fit, a page at a time."""
    found = _found(visit)
    if visit.get("download"):
        return _workbook(found, visit.lang)
    pages = max(1, math.ceil(len(found) / ON_A_PAGE))
    number = min(max(1, visit.number("page")), pages)
    return render(
        "lists",
        visit,
        lines=found[(number - 1) * ON_A_PAGE : number * ON_A_PAGE],
        count=len(found),
        page=number,
        pages=pages,
        law=law(),
        succession=succession(law(), visit.get("q")[:100]),
        families={home.family: home.described for home in law().lists if home.housing},
        kinds={key: name for key, (_, name) in _KINDS.items()},
        kept={"view": "lists"} | {key: visit.get(key)[:100] for key in ("q", "list", "kind")},
    )
