"""Validation and calibration on the terminal."""

from typing import Any

from stalfactor.reports.formats.terminal import fixed, number, say, table
from stalfactor.reports.parts.vocabulary import ESTIMATES, FACTOR_UNIT

Data = dict[str, Any]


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
