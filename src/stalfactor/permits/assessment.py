"""The verdicts of an application, with its totals by house, farm and situation."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Any

from stalfactor.permits.application_remarks import Said, remarks_on
from stalfactor.permits.judgement import VERDICTS, Line
from stalfactor.permits.verdicts import judge_all
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.claims import COMPARED

Data = dict[str, Any]


def _number(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def _sum(values: Sequence[Decimal]) -> float | None:
    return float(sum(values)) if values else None


def total(lines: Sequence[Line], spoilt: bool) -> Data:
    """The claimed and recomputed kg per year of some lines, with how many lines each sum lacks."""
    computed = [line.total_kg for line in lines if line.total_kg is not None]
    unsure = sum(line.unsure_total and line.total_kg is not None for line in lines)
    sources = {line.claim.group: line.claim.group_kg for line in lines if line.claim.group_kg is not None}
    single = [line.claimed_kg for line in lines if line.claim.group_kg is None]
    claimed = [amount for amount in single if amount is not None]
    return {
        "total_kg": _sum(computed),
        "complete": len(computed) == len(lines) and not unsure and not spoilt,
        "lines_without_total": len(lines) - len(computed),
        "lines_in_doubt": unsure,
        "claimed_kg": _sum([*claimed, *sources.values()]),
        "lines_without_claim": len(single) - len(claimed),
    }


def _less(new: Data | None, old: Data | None) -> Data | None:
    if not (old and new) or None in (old["total_kg"], new["total_kg"]):
        return None
    return {
        "total_kg": float(Decimal(repr(new["total_kg"])) - Decimal(repr(old["total_kg"]))),
        "complete": old["complete"] and new["complete"],
    }


@dataclass(frozen=True)
class Assessment:
    """An application's lines, judged, and the remarks on the whole."""

    job: CheckJob
    lines: list[Line]
    remarks: Sequence[Said] = ()

    @property
    def passed(self) -> bool:
        """Whether every claim is supported and nothing is in doubt."""
        doubted = any(remark.doubt for remark in self.remarks)
        return not doubted and all(line.verdict == "supported" for line in self.lines)

    def _totals(self, *names: str) -> list[Data]:
        keys = ("situation", "situation_name", *names)
        groups, group_of = defaultdict(list), attrgetter(*keys)
        for line in self.lines:
            groups[group_of(line.claim)].append(line)
        spoilt = any(remark.spoils for remark in self.remarks)
        return [dict(zip(keys, group, strict=True)) | total(lines, spoilt) for group, lines in groups.items()]

    def rows(self) -> Iterator[Data]:
        """The JSON of each line."""
        shared: dict[int, str] = {}  # many lines share the reasons of their judgement
        for line in self.lines:
            claim, judgement, finding = line.claim, line.judgement, line.maximum
            texts = [shared.get(id(each)) or shared.setdefault(id(each), str(each)) for each in line.reasons]
            yield {
                "id": claim.id,
                "farm": claim.farm,
                "house": claim.house,
                "situation": claim.situation,
                "situation_name": claim.situation_name,
                "housing_code": claim.housing_code,
                "description": claim.description,
                "scenario": claim.scenario,
                "techniques": claim.techniques,
                "feed_measures": claim.feed_measures,
                "places": _number(claim.places),
                "claimed_factor": _number(line.claimed_factor),
                "claimed_reduction_pct": _number(claim.claimed_reduction_pct),
                "claimed_kg": _number(line.claimed_kg),
                "factor": _number(judgement.factor),
                "other_factors": list(map(float, judgement.dispute.factors)) if judgement.dispute else [],
                "factor_without_feed": _number(judgement.without_feed),
                "total_kg": _number(line.total_kg),
                "verdict": line.verdict,
                "maximum": finding and _number(finding.maximum),
                "meets_maximum": finding and finding.meets,
                "exemption": finding and finding.exemption,
                "missing": list(line.asks),
                "model_advice": judgement.advice,
                "list": judgement.home and judgement.home.name,
                "reasons": texts,
            }

    def _situations(self) -> dict[str, Data]:
        """The totals of the permitted and the requested situation, and by name of each that stands apart."""
        named = {each.name: each for each in self.job.situations}
        found = {each["situation_name"] or each["situation"]: each for each in self._totals()}
        for each in found.values():
            if stated := named.get(each["situation_name"]):
                each["netting_factor"] = _number(stated.netting_factor)
                if stated.stated_type == "PROPOSED":
                    each["difference"] = _less(each, found.get("permitted"))
        order = [*(name for name in COMPARED if name in found), *found]
        return {name: found[name] for name in order}

    def _columns(self) -> Data:
        """The headers that were used and not used, over all files."""
        used = defaultdict(list)
        for reading in self.job.readings:
            for key, header in reading.used.items():
                used[key].append(header)
        return {
            "used": {key: "; ".join(dict.fromkeys(headers)) for key, headers in used.items()},
            "ignored": list(dict.fromkeys(name for each in self.job.readings for name in each.ignored)),
            "by_file": [each.model_dump(include={"file", "used", "ignored"}) for each in self.job.readings],
        }

    @cached_property
    def summary(self) -> Data:
        """The JSON of the whole. The overall total is the requested situation's, or that of the only one."""
        situations = self._situations()
        old, new = situations.get("permitted"), situations.get("requested")
        rivals = any(each.counts_as in ("requested", "unassigned") for each in self.job.situations)
        whole = new or (None if rivals else old) or total([], spoilt=True)
        counts = Counter(line.verdict for line in self.lines)
        return {key: whole[key] for key in total([], spoilt=True)} | {
            "verdicts": {verdict: counts[verdict] for verdict in VERDICTS},  # type: ignore[index]
            "above_maximum": sum(
                line.maximum is not None and line.maximum.meets is False for line in self.lines
            ),
            "situations": situations,
            "named_situations": [
                each.plain() | {"netting_factor": _number(each.netting_factor)}
                for each in self.job.situations
            ],
            "difference": _less(new, old),
            "not_checked": [
                each.plain() | {"claimed_kg": _number(each.claimed_kg)} for each in self.job.unchecked
            ],
            "columns": self._columns(),
            "remarks": [str(remark.text) for remark in self.remarks],
            "doubts": [str(remark.text) for remark in self.remarks if remark.doubt],
            "lists": [home.origin().plain() | {"name": home.name} for home in self.job.lists],
        }

    @cached_property
    def parts(self) -> dict[str, list[Data]]:
        """The totals by house and by farm."""
        return {"houses": self._totals("farm", "house"), "farms": self._totals("farm")}

    def plain(self) -> Data:
        """The JSON."""
        return {"rows": list(self.rows())} | self.summary | self.parts


def assess(job: CheckJob) -> Assessment:
    """Judge an application."""
    lines, one_farm = judge_all(job)
    remarks = sorted(remarks_on(job, lines, one_farm), key=lambda remark: not remark.doubt)
    return Assessment(job, lines, remarks)
