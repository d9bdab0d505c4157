"""Validation and calibration on the terminal."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from stalfactor.evidence.leave_one_out import LeftOut, TrialSummary, TrialTest
from stalfactor.evidence.measured_houses import HouseTest, PredictedHouse
from stalfactor.evidence.validation import Validation
from stalfactor.reports.formats.terminal import _, digits, fixed, language, number, say, span, spoken, table
from stalfactor.reports.parts.terminal_figures import percents, unit_head
from stalfactor.reports.parts.vocabulary import ESTIMATES
from stalfactor.schemas.measures.measure import STEPS

if TYPE_CHECKING:  # it loads scipy.optimize, which a validation does not need
    from stalfactor.evidence.calibration import Fit


def _years(own: HouseTest) -> None:
    keys = [key for key in ESTIMATES if own.errors_pct(key)]

    def estimate(house: PredictedHouse, key: str) -> str:
        if house.estimates_kg[key] is None:
            return _("n/a")
        return f"{number(house.estimates_kg[key], 3)} ({fixed(house.error_pct(key), 0, '+')}%)"

    rows = [
        [
            house.house.name,
            number(house.measured_kg, 3),
            *(estimate(house, key) for key in keys),
            span(house.house_interval, 2),
        ]
        for house in own.houses
    ]
    overall = [own.overall(key) for key in keys]
    rows += [
        [_("Bias") + ", %", "", *(fixed(each.bias_pct, 0) for each in overall), ""],
        [
            _("Mean relative error") + ", %",
            "",
            *(fixed(each.mean_relative_error_pct, 0) for each in overall),
            "",
        ],
    ]
    say(_("Parameter set") + f" {own.parameter_set}")
    table(
        [
            unit_head(),
            ">" + _("Measured"),
            *(f">{spoken(ESTIMATES[key])}" for key in keys),
            _("One real house") * own.weighs,
        ],
        rows,
    )
    daily = (
        [
            house.house.name,
            len(house.days),
            *(fixed(value, 0) for errors in house.daily.values() for value in errors),
        ]
        for house in own.houses
    )
    heads = (_("Days"), _("Model: bias, %"), _("Mean error, %"), _("Listed: bias, %"), _("Mean error, %"))
    table([_("Per measuring day"), *(f">{head}" for head in heads)], daily)


def _trials(tested: TrialTest) -> None:
    found, heads = tested.summary, (_("Measured"), _("Model"), _("Left out"))
    by_study, studies = found.studies < found.trials, [each.tried.study for each in tested.trials]

    def intervals(each: LeftOut) -> list[str]:
        wide = [percents(each.interval_pct, 0), "" if each.inside else _("outside")]
        printed = [percents(each.printed_interval_pct, 0), "" if each.inside_printed else _("outside")]
        return printed + wide if by_study else wide

    table(
        [
            _("Trial"),
            *[_("Shared study")] * by_study,
            _("Step"),
            *(f">{head}, %" for head in heads),
            _("95% interval"),
            "",
            *([_("With its own error"), ""] if by_study else []),
        ],
        (
            (
                each.tried.trial.id,
                *[each.tried.study if studies.count(each.tried.study) > 1 else ""] * by_study,
                STEPS[each.tried.trial.kind],
                *map(fixed, (each.measured_pct, each.modelled_pct, each.left_out_pct)),
                *intervals(each),
            )
            for each in tested.trials
        ),
    )
    added = any(each.tried.trial.own for each in tested.trials)
    heads = (_("Trials"), _("Weight"), _("Standard deviation"))
    table(
        [
            _("Step"),
            *[">" + _("Studies")] * by_study,
            *(f">{head}" for head in heads),
            ">" + _("Without added trials") * added,
        ],
        (
            (
                STEPS[each.kind],
                *[len(each.studies)] * by_study,
                len(each.trials),
                fixed(each.value, 3),
                fixed(each.sd, 3),
                fixed(each.built_in.value, 3) * added,
            )
            for each in tested.weights
        ),
    )
    say(_summary(found) + "\n")


def _summary(found: TrialSummary) -> str:
    error, model = fixed(found.left_out_error_points), fixed(found.model_error_points)
    values = {"trials": found.trials, "error": error, "model": model, "inside": found.inside}
    if found.studies == found.trials:
        return _(
            "Leaving out each of {trials} trials in turn, the mean error is {error} points, against {model} "
            "for the model alone; {inside} lie inside their interval.",
            **values,
        )
    return _(
        "Leaving out each of {studies} studies in turn, their {trials} trials are missed by {error} points "
        "on average, against {model} for the model alone. With so few studies that gain could be chance. Of "
        "the trials, {printed} lie inside the interval as a result prints it, and {inside} once their own "
        "error is added.",
        **values,
        studies=found.studies,
        printed=found.inside_printed,
    )


def validation(found: Validation, labels: Mapping[str, object]) -> None:
    """The errors by year and by day under each set, the trials, and the figures that do not match."""
    for own in found.sets:
        _years(own)
    if found.trials:
        _trials(found.trials)
    if published := found.published:
        missed = [each for each in published if not each.matches]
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
                    language().source(each.source),
                    labels.get(each.label, each.label),
                    digits(f"{each.published:g}"),
                    number(each.computed),
                )
                for each in missed
            ),
        )


def calibration(fit: "Fit") -> None:
    """The fitted values, and the error before, after and on what was left out."""
    table(
        [_("Parameter"), ">" + _("Before"), ">" + _("Fitted"), _("Bounds")],
        (
            (
                each.free.name,
                number(each.before.value),
                number(each.value),
                _("{low} to {high}", low=each.free.low, high=each.free.high),
            )
            for each in fit.parameters
        ),
    )
    left_out = _("On left-out houses") if fit.left_out_by == "houses" else _("On left-out days")
    scores = (
        (name, number(score.mean_square, 3), fixed(score.mean_relative_error_pct))
        for name, score in (
            (_("Before the fit"), fit.before),
            (_("Fitted"), fit.fitted),
            (left_out, fit.left_out),
        )
        if score
    )
    table(
        [
            _("{count} measurements", count=fit.measurements),
            ">" + _("Mean squared relative error"),
            ">" + _("Mean relative error") + ", %",
        ],
        scores,
    )
