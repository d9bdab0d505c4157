"""The daily values of a run for CSV and XLSX."""

import numpy as np

from stalfactor.audit.explain import step_of
from stalfactor.factors.factor import Factor
from stalfactor.messages import msg
from stalfactor.pig.balances import daily_nh3_g
from stalfactor.reports.formats.sheets import Field, Sheet
from stalfactor.reports.parts import vocabulary as words


def daily(factor: Factor) -> Sheet:
    """The emission by day and source before any scrubber, then every daily value under its symbol."""
    run, emitted = factor.model, daily_nh3_g(factor.model)
    days = int(run.number("D"))
    fields = [Field("day", msg("Day")), Field("nh3_g", msg("Emission"), "g NH₃/d")]
    fields += [Field(f"{name}_nh3_g", words.SOURCES[name], "g NH₃/d") for name in emitted]
    columns = [
        range(1, days + 1),
        np.sum(list(emitted.values()), axis=0).tolist(),
        *(series.tolist() for series in emitted.values()),
    ]
    for name, entry in run.entries.items():
        if np.ndim(entry.value) == 2 and name != "d":
            step = step_of(run, name)
            fields.append(
                Field(name, msg("{symbol}: {label}", symbol=name, label=step.label), step.unit, width=22)
            )
            columns.append(np.broadcast_to(run.series(name), days).tolist())
    return Sheet(msg("Days"), fields, list(zip(*columns, strict=True)))
