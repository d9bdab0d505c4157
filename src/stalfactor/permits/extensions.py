"""Signs that a house is newer than its building date, which leave an exemption for old houses open."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from stalfactor.law.exemptions import covering
from stalfactor.law.maximum import Finding, asked
from stalfactor.messages import Message, msg, notice
from stalfactor.permits.judgement import Line
from stalfactor.schemas.legal_list import Rule

BUILDING_WORK = (
    r"\b(?:\w*uitbreid|uitgebreid|verleng|verbreed|vergroot"
    r"|aan(?:ge)?bouw|bij(?:ge)?bouw|herbouw|nieuwbouw|vervang|exten[ds]|rebuil|replace)"
)
_WORK = re.compile(BUILDING_WORK, re.IGNORECASE)
_ONE_WORK = rf"(?>{BUILDING_WORK}\w*)"
# A denial reaches over a verb and along a list, as in the law's "niet is vervangen of uitgebreid". It passes
# a comma only if the list goes on to an "or": "niet vervangen, verlengd" may say that the house grew.
_DENIED = re.compile(
    rf"\b(?:geen|niet|zonder|no|not)\s+(?:(?:is|zijn|wordt|worden|be|been)\s+)?{_ONE_WORK}"
    rf"(?:(?:,\s*{_ONE_WORK})*,?\s+(?:of|noch|or|nor)\s+{_ONE_WORK})*",
    re.IGNORECASE,
)


@lru_cache(maxsize=10_000)
def _names_work(text: str) -> bool:
    return _WORK.search(_DENIED.sub("", text)) is not None


def reopen(line: Line, sign: Message, missing: tuple[str, ...] = ("added_places",)) -> None:
    """Leave the exemption of a line open."""
    assert line.maximum
    reason = notice(
        "old_house_maybe_extended",
        "The maximum value is open: an old house is exempt ({source}), but {sign}.",
        source=line.maximum.exemption,
        sign=sign,
    )
    line.maximum = Finding(None, None, reason.then(asked(missing)), None, missing, True)


def exempt_by(rule: Rule | None, lines: Sequence[Line]) -> list[Line]:
    """The lines outside the permit that a rule frees, and that do not say how many places were added."""
    found = (line for line in lines if rule and line.maximum and line.maximum.exemption == rule.source)
    return [line for line in found if line.claim.added_places is None and line.claim.situation != "permitted"]


def grown(rule: Rule, lines: Sequence[Line], old: Sequence[Line]) -> Iterator[tuple[Line, int]]:
    """The old lines that ask for more places than their house, or else their farm, had, with how many."""

    def places(among: Sequence[Line]) -> Counter[tuple[str, ...]]:
        found: Counter[tuple[str, ...]] = Counter()
        for claim in (line.claim for line in among):
            for key in {(claim.farm, ""), (claim.farm, claim.house)}:
                found[key] += int(claim.places or 0)
        return found

    before = [line for line in lines if line.claim.situation == "permitted"]
    codes = {code for code in {line.judgement.code for line in before} if covering(code, [rule])}
    permitted = places([line for line in before if line.judgement.code in codes])
    requested = [line for line in old if line.claim.situation == "requested"]
    wanted = places(requested)
    for line in requested:
        house, farm = (line.claim.farm, line.claim.house), (line.claim.farm, "")
        key = house if house in permitted else farm
        if key in permitted and wanted[key] > permitted[key]:
            yield line, wanted[key] - permitted[key]


def texts_of(line: Line) -> tuple[str, ...]:
    """The cells of a line that may speak of building work."""
    return line.claim.house, line.claim.housing_code, *(text for _, text in line.claim.others)


def doubt_growth(rule: Rule | None, lines: Sequence[Line], exempt: Sequence[Line]) -> None:
    """Open the exemptions of houses that are to hold more animals: places that are added now are not old."""
    if rule and (old := exempt_by(rule, exempt)):
        for line, growth in grown(rule, lines, old):
            reopen(line, msg("{count} more places are requested than are permitted", count=growth))


def doubt_building_work(rule: Rule | None, lines: Sequence[Line]) -> None:
    """Open the exemptions of the lines whose words point to building work."""
    for line in exempt_by(rule, lines):
        if text := next(filter(_names_work, texts_of(line)), ""):
            sign = msg(
                "'{text}' points to building work, which needs a line with its own date", text=text[:100]
            )
            reopen(line, sign)
