"""Signs that a house is newer than its building date, which leave an exemption for old houses open."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from stalfactor.law.exemptions import covering
from stalfactor.law.maximum import Finding, asked
from stalfactor.messages import Message, msg, notice
from stalfactor.permits.judgement import Line
from stalfactor.schemas.legal_list import MaximumRules, OldDairy

_REBUILT = re.compile(
    r"(?<!geen )(?<!niet )(?<!zonder )(?<!no )(?<!not )\b(?:\w*uitbreid|uitgebreid|verleng|verbreed|vergroot"
    r"|aan(?:ge)?bouw|bij(?:ge)?bouw|herbouw|nieuwbouw|vervang|exten[ds]|rebuil|replace)",
    re.IGNORECASE,
)


def _open(line: Line, sign: Message, missing: tuple[str, ...]) -> None:
    assert line.maximum
    reason = notice(
        "old_house_maybe_extended",
        "The maximum value is open: an old house is exempt ({source}), but {sign}.",
        source=line.maximum.exemption,
        sign=sign,
    )
    line.maximum = Finding(None, None, reason.then(asked(missing)), None, missing, True)


def _grown(rule: OldDairy, lines: Sequence[Line], old: Sequence[Line]) -> Iterator[tuple[Line, Decimal]]:
    """The old dairy lines that ask for many more places than their house, or else their farm, had."""

    def places(among: Sequence[Line]) -> Counter[tuple[str, ...]]:
        found: Counter[tuple[str, ...]] = Counter()
        for claim in (line.claim for line in among):
            for key in {(claim.farm, ""), (claim.farm, claim.house)}:
                found[key] += int(claim.places or 0)
        return found

    permitted = places(
        [
            line
            for line in lines
            if line.claim.situation == "permitted" and covering(line.judgement.code, [rule])
        ]
    )
    requested = [line for line in old if line.claim.situation == "requested"]
    wanted = places(requested)
    for line in requested:
        house, farm = (line.claim.farm, line.claim.house), (line.claim.farm, "")
        key = house if house in permitted else farm
        if key in permitted and wanted[key] - permitted[key] >= rule.added_below:
            yield line, Decimal(wanted[key] - permitted[key])


def doubt_old_houses(rules: MaximumRules, lines: Sequence[Line]) -> None:
    """Open the exemptions that rest on a house's age, where the application points to building work."""
    dairy = rules.old_dairy
    sources = {rule.source for rule in (dairy, rules.netting) if rule}

    def exempt(articles: set[str]) -> list[Line]:
        found = (line for line in lines if line.maximum and line.maximum.exemption in articles)
        return [line for line in found if line.claim.added_places is None]

    if dairy and (old := exempt({dairy.source})):
        for line, growth in _grown(dairy, lines, old):
            sign = msg("{count} more places are requested than are permitted", count=growth)
            _open(line, sign, ("added_places",))
    for line in exempt(sources):
        cells = (line.claim.house, line.claim.housing_code, *(text for _, text in line.claim.others))
        if line.claim.situation != "permitted" and (text := next(filter(_REBUILT.search, cells), "")):
            is_dairy = dairy and line.maximum and line.maximum.exemption == dairy.source
            sign = msg(
                "'{text}' points to building work, which needs a line with its own date", text=text[:100]
            )
            _open(line, sign, ("added_places",) if is_dairy else ())
