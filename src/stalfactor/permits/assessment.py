"""The verdicts of an application, with its totals by house, farm and situation."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Any

from stalfactor.permits.claims import Line, judge_all
from stalfactor.permits.judgement import VERDICTS
from stalfactor.schemas.application import CheckJob


def _number(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def _sum(values: Sequence[Decimal]) -> float | None:
    return float(sum(values)) if values else None


def total(lines: Sequence[Line]) -> dict[str, Any]:
    """The claimed and recomputed kg per year of some lines, with how many lines each sum lacks."""
    computed = [line.total_kg for line in lines if line.total_kg is not None]
    sources = {line.claim.group: line.claim.group_kg for line in lines if line.claim.group_kg is not None}
    single = [line.claimed_kg for line in lines if line.claim.group_kg is None]
    claimed = [amount for amount in single if amount is not None]
    return {
        "total_kg": _sum(computed),
        "complete": len(computed) == len(lines),
        "lines_without_total": len(lines) - len(computed),
        "claimed_kg": _sum([*claimed, *sources.values()]),
        "lines_without_claim": len(single) - len(claimed),
    }


@dataclass(frozen=True)
class Assessment:
    """An application's lines, judged."""

    job: CheckJob
    lines: list[Line]

    def _totals(self, *keys: str) -> list[dict[str, Any]]:
        groups, names = defaultdict(list), attrgetter(*keys)
        for line in self.lines:
            groups[names(line.claim)].append(line)
        return [
            {key: getattr(lines[0].claim, key) for key in keys} | total(lines) for lines in groups.values()
        ]

    def rows(self) -> Iterator[dict[str, Any]]:
        """The JSON of each line."""
        sentences: dict[int, str] = {}  # many lines share their reasons
        for line in self.lines:
            claim, judgement, finding = line.claim, line.judgement, line.judgement.maximum
            shared = [*judgement.reasons, *([finding.reason] if finding else [])]
            texts = [sentences.get(id(each)) or sentences.setdefault(id(each), str(each)) for each in shared]
            texts[len(judgement.reasons) : len(judgement.reasons)] = map(str, line.findings)
            yield {
                "id": claim.id,
                "farm": claim.farm,
                "house": claim.house,
                "situation": claim.situation,
                "housing_code": claim.housing_code,
                "description": claim.description,
                "scenario": claim.scenario,
                "techniques": claim.techniques,
                "feed_measures": claim.feed_measures,
                "places": _number(claim.places),
                "claimed_factor": _number(line.claimed_factor),
                "claimed_kg": _number(line.claimed_kg),
                "factor": _number(judgement.factor),
                "factor_without_feed": _number(judgement.without_feed),
                "total_kg": _number(line.total_kg),
                "verdict": line.verdict,
                "maximum": finding and _number(finding.maximum),
                "meets_maximum": finding and finding.meets,
                "model_advice": judgement.advice,
                "list": judgement.home and judgement.home.name,
                "reasons": texts,
            }

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The JSON of the whole. The overall total is the requested situation's, if there is one."""
        situations = {each.pop("situation"): each for each in self._totals("situation")}
        old, new = situations.get("permitted"), situations.get("requested")
        difference = None
        if old and new and None not in (old["total_kg"], new["total_kg"]):
            difference = {
                "total_kg": float(Decimal(repr(new["total_kg"])) - Decimal(repr(old["total_kg"]))),
                "complete": old["complete"] and new["complete"],
            }
        counts = Counter(line.verdict for line in self.lines)
        return (new or old or total([])) | {
            "verdicts": {verdict: counts[verdict] for verdict in VERDICTS},  # type: ignore[index]
            "situations": situations,
            "difference": difference,
            "not_checked": [
                each.plain() | {"claimed_kg": _number(each.claimed_kg)} for each in self.job.unchecked
            ],
            "lists": [home.origin().plain() | {"name": home.name} for home in self.job.lists],
        }

    @cached_property
    def parts(self) -> dict[str, list[dict[str, Any]]]:
        """The totals by house and by farm."""
        return {
            "houses": self._totals("situation", "farm", "house"),
            "farms": self._totals("situation", "farm"),
        }

    def plain(self) -> dict[str, Any]:
        """The JSON."""
        return {"rows": list(self.rows())} | self.summary | self.parts


def assess(job: CheckJob) -> Assessment:
    """Judge an application."""
    return Assessment(job, judge_all(job))
