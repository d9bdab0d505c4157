"""What the report of a campaign shows beside its results."""

import datetime
import itertools
from collections import defaultdict
from collections.abc import Sequence

from stalfactor.factors.result import Factor
from stalfactor.jobs.results import Result
from stalfactor.language import Language
from stalfactor.reports.documents.campaign import charts
from stalfactor.reports.parts.annexes import Context
from stalfactor.schemas.jobs import FactorJob


def _periods(dates: Sequence[datetime.date]) -> str:
    """Dates, with those that follow each other joined."""
    runs = itertools.groupby(enumerate(sorted(set(dates))), lambda pair: pair[1].toordinal() - pair[0])
    ends = ([date for _, date in run] for _, run in runs)
    return "; ".join(" – ".join(f"{date:%d-%m-%Y}" for date in sorted({run[0], run[-1]})) for run in ends)


def context(result: Result, _: Language) -> Context:
    """The measurements of one system or several."""
    assert isinstance(result.job, FactorJob)
    factor = result.value if isinstance(result.value, Factor) else None
    houses, analysis = result.plain()["houses"], result.analysis
    remarks = defaultdict(list)
    for remark in analysis.remarks:
        remarks[remark.house, remark.what, remark.left_out].append(remark.date)
    return {
        "factor": factor,
        "campaign": result.job.row.campaign,
        "analysis": analysis,
        "remarks": {key: _periods(dates) for key, dates in remarks.items()},
        "models": ["measured"],
        "series": charts.time_series(_, houses),
        "spread": charts.spread(_, houses),
    }
