"""Searching the legal lists."""

import math

from stalfactor.language import Language
from stalfactor.law import maximum
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.reports.formats.sheets import Field, Sheet, to_xlsx
from stalfactor.reports.parts.vocabulary import FACTOR_UNIT
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, LegalList, Technique
from stalfactor.web import downloads
from stalfactor.web.designs import listed_beside
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.pages import code_suggestions
from stalfactor.web.rendering import render

ON_A_PAGE = 50
_KINDS: dict[str, tuple[type[Entry], Message]] = {
    "housing": (Housing, msg("housing systems")),
    "techniques": (Technique, msg("additional techniques")),
    "feed_measures": (FeedMeasure, msg("feed measures")),
}
_COLUMNS = (
    Field("code", msg("Code")),
    Field("label", msg("Description"), width=70),
    Field("animals", msg("Holds for"), width=40),
    Field("systems", msg("System numbers"), width=24),
    Field("factor_kg", msg("Listed factor"), FACTOR_UNIT),
    Field("reduction_pct", msg("Reduction"), "%"),
    Field("note", msg("Note"), width=40),
    Field("list", msg("List"), width=44),
)


def _animals(law: Law, entry: Entry) -> object:
    if isinstance(entry, Housing | FeedMeasure):
        return next((each.label for each in law.entries(entry.category)), "")
    return ", ".join(entry.applies_to) if isinstance(entry, Technique) else ""


def _found(visit: Visit) -> list[tuple[LegalList, Entry]]:
    """The newest list comes first."""
    query = visit.get("q")[:100]
    kinds = tuple(kind for key, (kind, _) in _KINDS.items() if visit.get("kind") in ("", key))
    pairs = [
        (home, entry)
        for home, entry in (code_suggestions.search(query) if query else code_suggestions.law().everything())
        if isinstance(entry, kinds) and visit.get("list") in ("", home.family)
    ]
    return sorted(pairs, key=lambda pair: pair[0].date, reverse=True)


def _workbook(found: list[tuple[LegalList, Entry]], lang: str) -> Reply:
    language = Language(lang)
    rows = [
        (
            entry.code,
            language.say(entry.label),
            language.say(_animals(code_suggestions.law(), entry)),
            ", ".join(entry.systems),
            float(entry.factor_kg) if isinstance(entry, Housing) else None,
            None if (share := code_suggestions.reduction(entry)) is None else float(share),
            language.say(entry.note or ""),
            home.described,
        )
        for home, entry in found
    ]
    sheet = Sheet(msg("Legal lists"), _COLUMNS, rows)
    stem = downloads.file_stem(language.say(sheet.title))
    return Reply.download(f"{stem}.xlsx", to_xlsx([sheet], language))


def page(visit: Visit) -> Reply:
    """The entries that fit, a page at a time."""
    law, found = code_suggestions.law(), _found(visit)
    if visit.get("download"):
        return _workbook(found, visit.lang)
    pages = max(1, math.ceil(len(found) / ON_A_PAGE))
    number = min(max(1, visit.number("page")), pages)
    entries = [
        {
            "home": home,
            "entry": entry,
            "animals": _animals(law, entry),
            "figure": code_suggestions.figure(entry),
            "maxima": [
                (each.variant, listed_beside.columns(each)) for each in maximum.rows_for(law, entry.code, "")
            ]
            if isinstance(entry, Housing)
            else None,
        }
        for home, entry in found[(number - 1) * ON_A_PAGE : number * ON_A_PAGE]
    ]
    return render(
        "lists",
        visit,
        entries=entries,
        count=len(found),
        page=number,
        pages=pages,
        law=law,
        families={home.family: home.described for home in law.lists if home.housing},
        kinds={key: name for key, (_, name) in _KINDS.items()},
        variants=maximum.VARIANTS,
        kept={"view": "lists"} | {key: visit.get(key)[:100] for key in ("q", "list", "kind")},
    )
