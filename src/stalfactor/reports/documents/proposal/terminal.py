"""One factor on the terminal."""

from typing import Any

from stalfactor.factors.derived import variants
from stalfactor.factors.measures import describe
from stalfactor.factors.result import BASES, METHODS, Factor
from stalfactor.reports.formats.terminal import fixed, number, say, span, table
from stalfactor.reports.parts import vocabulary as words

Data = dict[str, Any]


def slurry(columns: dict[str, Data]) -> None:
    """The amounts of the slurry model, in some named columns."""
    rows = (
        [name, *(number(column[key]) for column in columns.values()), unit]
        for key, (name, unit) in words.SLURRY.items()
    )
    table(
        ["Before any scrubber", *(f">{head}" for head in columns), ""], (row for row in rows if row[1] != "-")
    )


def factor(result: Factor) -> None:
    """A factor by any of the computing methods."""
    data, taken = result.plain(), getattr(result.row.subject, "measure", [])
    interval = result.interval.get
    say(
        f"{result.title}\nBy the {METHODS[result.method]}, in {words.FACTOR_UNIT}. Basis: "
        f"{BASES[result.basis]}.\n"
    )
    occupancy = f" (occupancy {data['occupancy']:g})" if "occupancy" in data else ""
    rows = [(f"Model factor{occupancy}", number(result.factor), span(interval("factor")))]
    rows += [
        (f"  {name}{', before the scrubber' * ('removal' in result.trace)}", number(value), "")
        for name, value in result.sources.items()
    ]
    if taken:
        rows += [
            ("Without measures", number(data["reference_factor"]), ""),
            ("Reduction, %", fixed(data["reduction_pct"]), span(interval("reduction_pct"))),
        ]
    if result.anchored is not None:
        rows += [
            ("Listed reference", f"{result.trace.number('EF_listed'):g}", ""),
            ("Anchored factor", number(result.anchored), span(interval("anchored_factor"))),
        ]
    table(
        ["", ">Value", "95% interval (parameters only)" if result.interval else ""],
        [*rows, ("Recommended factor", data["recommended"], "")],
    )
    if data.get("measures"):
        parts = zip(taken, data["measures"], strict=True)
        table(
            ["Measure", ">Alone, %", ">Factor after it"],
            (
                (describe(measure), fixed(part["alone_pct"]), number(part["factor_after"]))
                for measure, part in parts
            ),
        )
    if result.row.derivation:
        cases = variants(result.row.derivation, result.model.coefficients)
        table(
            ["Sensitivity", ">Factor"],
            ((name, number(data["sensitivity"][key])) for key, (name, _) in cases.items()),
        )
    if result.method == "slurry_model":
        slurry({"Per animal": data, "Per place per year": data["per_place_year"]})
        table(["Composition", ">"], ((key, number(value)) for key, value in data["composition"].items()))
        say(
            "Effects on the emission: "
            + ", ".join(f"{name} {value:.3f}" for name, value in data["effects"].items())
            + "."
        )
        say(f"Ammonia in the room: {data['room_nh3_ppm']:.1f} ppm.")
    if (second := result.second) and second.factor is not None:
        say(f"Slurry model: {number(second.factor)}, a reduction of {fixed(second.reduction_pct)}%.")
    for remark in second.findings if second else ():
        say(remark)
