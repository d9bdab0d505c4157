"""Computed factors on the terminal."""

from typing import Any

from stalfactor.audit.explain import Step
from stalfactor.factors.derived import variants
from stalfactor.factors.measures import describe
from stalfactor.factors.result import BASES, METHODS, Factor
from stalfactor.paths import shown
from stalfactor.reports import vocabulary as words
from stalfactor.reports.terminal import fixed, number, say, span, table

Data = dict[str, Any]


def _slurry(columns: dict[str, Data]) -> None:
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
        _slurry({"Per animal": data, "Per place per year": data["per_place_year"]})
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


def herd(data: Data) -> None:
    """The groups of a herd, and its yearly amounts."""
    table(
        ["Group", ">Places", f">{words.FACTOR_UNIT}"],
        ((group["title"]["en"], f"{group['places']:g}", number(group["factor"])) for group in data["groups"]),
    )
    _slurry({"Herd, per year": data["herd"]})


def edition(data: Data) -> None:
    """The rows of an edition."""
    rows = (
        (
            row["id"],
            row["recommended"],
            row["listed_text"] or "-",
            row["rounded"],
            fixed(row["reduction_pct"], 0),
            BASES[row["basis"]],
        )
        for row in data["rows"]
    )
    table([words.FACTOR_UNIT, ">Recommended", ">Listed", ">Model", ">Reduction, %", "Basis"], rows)


def sweep(rows: list[Data]) -> None:
    """The results of many scenarios."""
    heads = [
        "Scenario",
        ">Model factor",
        ">Anchored factor",
        ">Reduction, %",
        "95% interval of the model factor" * ("interval" in rows[0]),
    ]
    table(
        heads,
        (
            (
                row["id"],
                number(row["factor"]),
                number(row["anchored_factor"]),
                fixed(row["reduction_pct"]),
                span(row.get("interval", {}).get("factor")),
            )
            for row in rows
        ),
    )


def differences(data: Data) -> None:
    """The rows that differ, each with its causes."""
    lines = []
    for row in data["rows"]:
        lines.append((f"{row['id']} ({row['status']})", number(row["old"]), number(row["new"]), "", ""))
        for cause in row["causes"]:
            values = f": {shown(cause['old'])} → {shown(cause['new'])}" * (cause["old"] != cause["new"])
            lines.append(
                (
                    f"  {cause['input']}{values}",
                    "",
                    "",
                    fixed(cause["effect"], 4, "+"),
                    fixed(cause["anchored_effect"], 4, "+"),
                )
            )
        lines += [(f"  also changed: {', '.join(row['other_changes'])}", "", "", "", "")] * bool(
            row["other_changes"]
        )
    if lines:
        table([words.FACTOR_UNIT, ">Old", ">New", ">Effect", ">On the anchored factor"], lines)
    say(f"From {data['old']} to {data['new']}: {len(data['rows'])} rows differ, {data['unchanged']} do not.")


def _step(step: Step) -> str:
    value = (
        step.value if isinstance(step.value, str) else "none" if step.value is None else f"{step.value:.6g}"
    )
    parts = [f"{step.symbol} = {value} {step.unit}".removesuffix(" -"), str(step.label)]
    if step.daily_range:
        parts[0] += f" (mean; {step.daily_range[0]:.4g} to {step.daily_range[1]:.4g})"
    parts += (
        ["(derived elsewhere in this tree)"]
        if step.repeated
        else [f"= {step.formula}" * bool(step.formula), f"[{step.source}]" * bool(step.source)]
    )
    return "  ".join(part for part in [*parts, "ASSUMED" * step.assumed] if part)


def tree(step: Step, depth: int | None, lead: str = "", branch: str = "") -> None:
    """A derivation, down to a depth."""
    say(lead + branch + _step(step))
    lead += {"├─ ": "│  ", "└─ ": "   "}.get(branch, "")
    for child in step.children if depth != 0 else ():
        tree(child, depth and depth - 1, lead, "└─ " if child is step.children[-1] else "├─ ")


def listing(steps: list[Step]) -> None:
    """Values in the order of the calculation."""
    for step in steps:
        say(_step(step))
