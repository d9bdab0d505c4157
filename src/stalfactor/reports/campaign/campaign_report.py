"""What the report of a campaign shows beside its results."""

import datetime
import itertools
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.campaigns.analysis import Analysis, System
from stalfactor.campaigns.estimates import ONE_HOUSE
from stalfactor.campaigns.house_means import line_by_line
from stalfactor.campaigns.protocol import NOT_MET, Requirement
from stalfactor.campaigns.rooms import Room
from stalfactor.factors.by_measurement import MeasuredFactor, analysis_of
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.messages import Message
from stalfactor.notation import telling_apart
from stalfactor.reports.advice import advice_html
from stalfactor.reports.campaign import campaign_charts, worked_campaign
from stalfactor.reports.parts import columns_read
from stalfactor.reports.parts.annexes import Context
from stalfactor.reports.parts.remarks import stretches
from stalfactor.schemas.job import FactorJob

_MOST_DAYS = 31  # a longer log is printed by month
GLOBALS = {"readings": columns_read}


@dataclass(frozen=True)
class Month:
    """The counted days of a log in one month."""

    name: str
    days: int
    nh3_kg: float
    line_by_line: float | None


@dataclass(frozen=True)
class Demands:
    """What the protocol asks of a system as a whole, and of its rooms with one column for each demand."""

    whole: Requirement
    heads: list[Message]
    rooms: dict[Message | str, list[Requirement | None]]


def _periods(dates: Sequence[datetime.date]) -> str:
    """Dates, with those that follow each other joined."""
    runs = stretches(sorted({date.toordinal() for date in dates}))
    return "; ".join(" – ".join(f"{datetime.date.fromordinal(day):%d-%m-%Y}" for day in run) for run in runs)


def _months(room: Room) -> list[Month]:
    by_month = itertools.groupby(room.counted(), lambda each: f"{each.day.date:%m-%Y}")
    listed = ((name, list(days)) for name, days in by_month)
    return [
        Month(name, len(days), statistics.fmean(each.value for each in days), line_by_line(days))
        for name, days in listed
    ]


def _demands(system: System) -> Demands:
    whole, *rest = system.protocol
    heads = list(dict.fromkeys(each.demand for each in rest))
    found = {(each.subject, each.demand): each for each in rest}
    return Demands(
        whole, heads, {each.subject: [found.get((each.subject, head)) for head in heads] for each in rest}
    )


def context(result: Result[FactorJob, MeasuredFactor | Analysis], _: Language) -> Context:
    """The measurements of one system or several."""
    campaign = result.job.row.campaign
    assert campaign
    factor = result.value if isinstance(result.value, MeasuredFactor) else None
    houses, analysis = analysis_of(result.value).houses, analysis_of(result.value)
    remarks = defaultdict(list)
    for remark in sorted(analysis.remarks, key=lambda each: not each.left_out):
        remarks[remark.room, remark.what, remark.left_out].append(remark.date)
    counted = [room for room in analysis.rooms if room.counted()]
    long = [room for room in counted if not room.reference["nh3"] and len(room.counted()) > _MOST_DAYS]
    warnings = factor.warnings if factor else analysis.warnings
    return advice_html.context(result, _) | {
        "factor": factor,
        "one_house": ONE_HOUSE,
        "telling_apart": telling_apart,
        "campaign": campaign,
        "analysis": analysis,
        "warnings": [each for each in warnings if each.code != NOT_MET.code],  # the summary says that
        "remarks": {key: (len(set(dates)), _periods(dates)) for key, dates in remarks.items()},
        "demands": [_demands(system) for system in analysis.systems],
        "derivation": worked_campaign.passages(analysis, factor, campaign, result.job.setup.parameters),
        "by_day": [room for room in counted if not any(room is each for each in long)],
        "by_month": [(room, _months(room)) for room in long],
        "from_logs": any(not room.reference["nh3"] for room in counted),
        "has_negative_days": any(each.what.code == "negative_emission_kept" for each in analysis.remarks),
        "models": ["measured"],
        "lists": [factor.applied_to.origin] if factor and factor.applied_to else [],
        "series": campaign_charts.time_series(_, houses),
        "has_round": campaign_charts.has_round(houses),
        "spread": campaign_charts.spread(_, houses),
    }
