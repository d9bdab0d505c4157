"""Measurements, validation and calibration on the terminal."""

from typing import Any

from stalfactor.reports.terminal import fixed, number, say, span, table
from stalfactor.reports.vocabulary import ESTIMATES, FACTOR_UNIT

Data = dict[str, Any]
_MOST_REMARKS = 25


def _room(house: Data) -> str:
    return house["house"] + " (control)" * (house["treatment"] == "control")


def campaign(data: Data) -> None:
    """Houses, systems, the protocol and the remarks."""
    say("Emissions per animal place per year, with vacancy.\n")
    houses = (
        (
            _room(each),
            each["days"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["ch4_kg"], 3),
            number(each["n2o_g"], 3),
        )
        for each in data["houses"]
    )
    table(["House", ">Days", ">NH₃, kg", "95% interval", ">CH₄, kg", ">N₂O, g"], houses)
    if logged := [(_room(each), each["continuous"]) for each in data["houses"] if each["continuous"]]:
        table(
            ["Continuous data", ">Days", ">NH₃, kg", ">Against the reference days, %"],
            (
                (name, own["days"], number(own["nh3_kg"], 3), fixed(own["difference_pct"], 1, "+"))
                for name, own in logged
            ),
        )
    systems = (
        (
            each["system"] or each["category"],
            each["houses"],
            number(each["nh3_kg"], 3),
            span(each["interval"]),
            number(each["sd_within_houses"], 2),
            number(each["sd_between_houses"], 2),
            fixed(each["reduction_pct"]),
            span(each["reduction_interval"]),
        )
        for each in data["systems"]
    )
    table(
        ["System", ">Houses", ">NH₃, kg", "95% interval", ">SD within", ">SD between", ">Reduction, %", ""],
        systems,
    )
    say(
        "The campaign meets the protocol."
        if data["protocol"]["met"]
        else "The campaign does not meet the protocol:"
    )
    for reason in data["protocol"]["reasons"]:
        say(f"  {reason}")
    for remark in data["remarks"][:_MOST_REMARKS]:
        say(f"{remark['house']} {remark['date']}: {remark['what']}{' (left out)' * remark['left_out']}")
    if len(data["remarks"]) > _MOST_REMARKS:
        say(
            f"{len(data['remarks']) - _MOST_REMARKS} more remarks; --json, --report and a workbook from "
            "--out list all."
        )


def tan(data: Data) -> None:
    """Records, categories and herds."""
    rows = (
        (
            row["id"],
            row["category"],
            number(row["tan_g_d"]),
            number(row["tan_kg_year"]),
            number(row["herd_tan_kg_d"]),
            fixed(row["nh3_n_pct_of_tan"]),
        )
        for row in data["rows"]
    )
    table(["Record", "Category", ">TAN, g/d", ">kg/year", ">All animals, kg/d", ">NH₃-N, % of TAN"], rows)
    if herds := [herd for herd in data["herds"] if herd["tan_kg_d"] is not None]:
        table(
            ["House", "Date", ">TAN of the herd, kg/d"],
            ((herd["house"], herd["date"], number(herd["tan_kg_d"])) for herd in herds),
        )


def validation(data: Data) -> None:
    """The errors by year and by day, and the published figures that do not match."""

    def estimate(house: Data, key: str) -> str:
        return (
            "n/a"
            if house[f"{key}_kg"] is None
            else f"{number(house[f'{key}_kg'], 3)} ({fixed(house[f'{key}_error_pct'], 0, '+')}%)"
        )

    rows = [
        [house["house"], number(house["measured_kg"], 3), *(estimate(house, key) for key in ESTIMATES)]
        for house in data["houses"]
    ]
    for name, key in (("Bias, %", "bias_pct"), ("Mean relative error, %", "mean_relative_error_pct")):
        rows.append([name, "", *(fixed(data["summary"][each][key], 0) for each in ESTIMATES)])
    table([FACTOR_UNIT, ">Measured", *(f">{name}" for name in ESTIMATES.values())], rows)
    daily = (
        [
            house["house"],
            len(house["days"]),
            *(fixed(value, 0) for each in ("model", "listed") for value in house["daily"][each].values()),
        ]
        for house in data["houses"]
    )
    table(
        [
            "Per measuring day",
            ">Days",
            ">Model: bias, %",
            ">Mean error, %",
            ">Listed: bias, %",
            ">Mean error, %",
        ],
        daily,
    )
    if published := data["published"]:
        missed = [each for each in published if not each["matches"]]
        say(
            f"{len(published) - len(missed)} of {len(published)} published figures are matched. These are "
            "not:\n"
        )
        table(
            ["Source", "Figure", ">Published", ">Recomputed"],
            (
                (each["source"], each["label"], f"{each['published']:g}", number(each["computed"]))
                for each in missed
            ),
        )


def calibration(data: Data) -> None:
    """The fitted values, and the error before, after and on what was left out."""
    table(
        ["Parameter", ">Before", ">Fitted", "Bounds"],
        (
            (
                each["name"],
                number(each["before"]),
                number(each["value"]),
                f"{each['low']:g} to {each['high']:g}",
            )
            for each in data["parameters"]
        ),
    )
    names = {"before": "Before the fit", "fitted": "Fitted", "left_out": f"On left-out {data['left_out_by']}"}
    scores = (
        (name, number(data[key]["mean_square"], 3), fixed(data[key]["mean_relative_error_pct"]))
        for key, name in names.items()
        if key in data
    )
    table(
        [f"{data['measurements']} measurements", ">Mean squared relative error", ">Mean relative error, %"],
        scores,
    )
