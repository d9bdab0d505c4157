"""The codes that fit what is being typed in a field of a claim."""

import json
from decimal import Decimal
from functools import cache

from stalfactor.inputs.list_files import read_lists
from stalfactor.language import Language
from stalfactor.law.codes import any_under, normalise
from stalfactor.law.lookup import Law
from stalfactor.messages import Message, msg
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, LegalList, Technique
from stalfactor.web.exchange import JSON, Reply, Visit

AMONG: dict[str, type[Entry]] = {
    "housing_code": Housing,
    "techniques": Technique,
    "feed_measures": FeedMeasure,
}
_MOST = 40


@cache
def law() -> Law:
    """The built-in lists."""
    return Law(read_lists())


def search(text: str) -> list[tuple[LegalList, Entry]]:
    """The entries that `list` finds, and then those whose code or system number is only half typed."""
    if not (start := normalise(text)):
        return []
    begun = (
        (home, entry)
        for home, entry in law().everything()
        if normalise(entry.code).startswith(start)
        or (len(start) > 3 and any(start in normalise(number) for number in entry.systems))
    )
    return list({id(pair[1]): pair for pair in (*law().search(text.split()[:20]), *begun)}.values())


def reduction(entry: Entry) -> Decimal | None:
    """The percentage that a technique or a feed measure takes off."""
    if isinstance(entry, Technique):
        return entry.reduction_pct
    return entry.total_pct if isinstance(entry, FeedMeasure) else None


def figure(entry: Entry) -> Message | str:
    """What an entry counts for."""
    if isinstance(entry, Housing):
        return msg("{factor} kg", factor=entry.factor_kg)
    return "" if (share := reduction(entry)) is None else msg("{share}% less", share=share)


def _fits(entry: Entry, housing: Housing | None) -> bool:
    if housing and isinstance(entry, Technique):
        return any_under(housing.code, entry.applies_to)
    return entry.category == housing.category if housing and isinstance(entry, FeedMeasure) else True


def _described(home: LegalList, entry: Entry, language: Language) -> dict[str, str]:
    animals = law().category(entry).label if isinstance(entry, Housing) else ""
    about = (animals, *entry.systems[:2], figure(entry), home.title)
    return {
        "code": entry.code,
        "label": language.say(entry.label),
        "about": " · ".join(filter(None, map(language.say, about))),
    }


def found(visit: Visit) -> Reply:
    """The entries of one kind. Those that go with the housing code, if one is given, come first."""
    kind, language = AMONG.get(visit.get("among"), Housing), Language(visit.lang)
    housing = law().housing(visit.get("housing_code")[:100])
    pairs = [pair for pair in search(visit.get("find")[:100]) if isinstance(pair[1], kind)]
    pairs.sort(key=lambda pair: not _fits(pair[1], housing))
    once: dict[str, dict[str, str]] = {}
    for home, entry in pairs:
        once.setdefault(entry.code, _described(home, entry, language))
    return Reply(json.dumps([*once.values()][:_MOST]).encode(), kind=JSON)
