"""The codes that fit what is being typed in a field of a claim."""

import json

from stalfactor.jobs.listed_lines import ListedLine
from stalfactor.language import Language
from stalfactor.law.codes import any_under
from stalfactor.messages import msg
from stalfactor.schemas.legal_list import Entry, FeedMeasure, Housing, Technique
from stalfactor.web.exchange import JSON, Reply, Visit
from stalfactor.web.pages.built_in_law import law, search

AMONG: dict[str, type[Entry]] = {
    "housing_code": Housing,
    "techniques": Technique,
    "feed_measures": FeedMeasure,
}
_MOST = 40


def _fits(entry: Entry, housing: Housing | None) -> bool:
    if housing and isinstance(entry, Technique):
        return any_under(housing.code, entry.applies_to)
    return entry.category == housing.category if housing and isinstance(entry, FeedMeasure) else True


def _described(line: ListedLine, language: Language) -> dict[str, str]:
    entry = line.entry
    about = (
        line.holds_for if isinstance(entry, Housing) else "",
        *entry.systems[:2],
        line.figure,
        line.home.title,
    )
    return {
        "code": entry.code,
        "label": language.say(entry.label),
        "about": " · ".join(filter(None, map(language.say, about))),
    }


def found(visit: Visit) -> Reply:
    """The entries of one kind. Those that go with the housing code, if one is given, come first.

    A list that is cut ends in an item without a code, which says so.
    """
    kind, language = AMONG.get(visit.get("among"), Housing), Language(visit.lang)
    housing = law().housing(visit.get("housing_code")[:100])
    lines = [each for each in search(visit.get("find"), unfinished=True) if isinstance(each.entry, kind)]
    once: dict[str, ListedLine] = {}
    for line in sorted(lines, key=lambda each: not _fits(each.entry, housing)):
        once.setdefault(line.entry.code, line)
    shown = [_described(line, language) for line in once.values()][:_MOST]
    if len(once) > _MOST:
        cut = msg(
            "The first {shown} of {count}. Type another word to see the others.", shown=_MOST, count=len(once)
        )
        shown.append({"code": "", "label": language.say(cut), "about": ""})
    return Reply(json.dumps(shown).encode(), kind=JSON)
