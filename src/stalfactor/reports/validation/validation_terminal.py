"""Validation and calibration on the terminal."""

from collections.abc import Mapping
from typing import Any

from stalfactor.reports.formats.terminal import _, digits, fixed, language, number, say, span, spoken, table
from stalfactor.reports.parts.terminal_figures import percents, unit_head
from stalfactor.reports.parts.vocabulary import ESTIMATES
from stalfactor.schemas.measures.measure import STEPS

Data = dict[str, Any]


def _years(own: Data) -> None:
    keys = [key for key in ESTIMATES if own["summary"][key]["houses"]]

    def estimate(house: Data, key: str) -> str:
        if house[f"{key}_kg"] is None:
            return _("n/a")
        return f"{number(house[f'{key}_kg'], 3)} ({fixed(house[f'{key}_error_pct'], 0, '+')}%)"

    rows = [
        [
            house["house"],
            number(house["measured_kg"], 3),
            *(estimate(house, key) for key in keys),
            span(house.get("house_interval"), 2),
        ]
        for house in own["houses"]
    ]
    for name, key in ((_("Bias"), "bias_pct"), (_("Mean relative error"), "mean_relative_error_pct")):
        rows.append([f"{name}, %", "", *(fixed(own["summary"][each][key], 0) for each in keys), ""])
    say(_("Parameter set") + f" {own['parameter_set']}")
    table(
        [
            unit_head(),
            ">" + _("Measured"),
            *(f">{spoken(ESTIMATES[key])}" for key in keys),
            _("One real house") * own["weighs"],
        ],
        rows,
    )
    daily = (
        [
            house["house"],
            len(house["days"]),
            *(fixed(value, 0) for each in ("model", "listed") for value in house["daily"][each].values()),
        ]
        for house in own["houses"]
    )
    heads = (_("Days"), _("Model: bias, %"), _("Mean error, %"), _("Listed: bias, %"), _("Mean error, %"))
    table([_("Per measuring day"), *(f">{head}" for head in heads)], daily)


def _trials(data: Data) -> None:
    heads = (_("Measured"), _("Model"), _("Left out"))
    table(
        [_("Trial"), _("Step"), *(f">{head}, %" for head in heads), _("95% interval"), ""],
        (
            (
                each["id"],
                STEPS[each["kind"]],
                *(fixed(each[f"{key}_pct"]) for key in ("measured", "modelled", "left_out")),
                percents(each["left_out_interval_pct"], 0),
                "" if each["inside"] else _("outside"),
            )
            for each in data["trials"]
        ),
    )
    added = any(each["own"] for each in data["trials"])
    heads = (_("Trials"), _("Weight"), _("Standard deviation"))
    table(
        [_("Step"), *(f">{head}" for head in heads), ">" + _("Without added trials") * added],
        (
            (
                STEPS[each["kind"]],
                len(each["trials"]),
                fixed(each["weight"], 3),
                fixed(each["weight_sd"], 3),
                fixed(each["built_in_weight"], 3) * added,
            )
            for each in data["weights"]
        ),
    )
    found = data["trial_summary"]
    say(
        _(
            "Leaving out each of {trials} trials in turn, the mean error is {error} points, against {model} "
            "for the model alone; {inside} lie inside their interval.",
            trials=found["trials"],
            error=fixed(found["left_out_error_points"]),
            model=fixed(found["model_error_points"]),
            inside=found["inside"],
        )
        + "\n"
    )


def validation(data: Data, labels: Mapping[str, object]) -> None:
    """The errors by year and by day under each set, the trials, and the figures that do not match."""
    for own in data["sets"]:
        _years(own)
    if "trials" in data:
        _trials(data)
    if published := data["published"]:
        missed = [each for each in published if not each["matches"]]
        say(
            _(
                "{matched} of {all} published figures are matched. These are not:",
                matched=len(published) - len(missed),
                all=len(published),
            )
            + "\n"
        )
        table(
            [_("Source"), _("Figure"), ">" + _("Published"), ">" + _("Recomputed")],
            (
                (
                    language().source(each["source"]),
                    labels.get(each["label"], each["label"]),
                    digits(f"{each['published']:g}"),
                    number(each["computed"]),
                )
                for each in missed
            ),
        )


def calibration(data: Data) -> None:
    """The fitted values, and the error before, after and on what was left out."""
    table(
        [_("Parameter"), ">" + _("Before"), ">" + _("Fitted"), _("Bounds")],
        (
            (
                each["name"],
                number(each["before"]),
                number(each["value"]),
                _("{low} to {high}", low=each["low"], high=each["high"]),
            )
            for each in data["parameters"]
        ),
    )
    names = {
        "before": _("Before the fit"),
        "fitted": _("Fitted"),
        "left_out": _("On left-out houses") if data["left_out_by"] == "houses" else _("On left-out days"),
    }
    scores = (
        (name, number(data[key]["mean_square"], 3), fixed(data[key]["mean_relative_error_pct"]))
        for key, name in names.items()
        if key in data
    )
    table(
        [
            _("{count} measurements", count=data["measurements"]),
            ">" + _("Mean squared relative error"),
            ">" + _("Mean relative error") + ", %",
        ],
        scores,
    )
