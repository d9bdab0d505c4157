"""One factor on the terminal."""

from typing import Any

from stalfactor.factors.by_derivation import variants
from stalfactor.factors.factor import BASES, METHODS, Factor
from stalfactor.factors.weighed import Weighed
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, fixed, language, number, say, span, spoken, table
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.terminal_figures import percents
from stalfactor.schemas.measures.measure import STEPS

Data = dict[str, Any]


def slurry(columns: dict[str, Data]) -> None:
    """The amounts of the slurry model, in some named columns."""
    rows = (
        [name, *(number(column[key]) for column in columns.values()), unit]
        for key, (name, unit) in words.SLURRY.items()
    )
    table(
        [_("Before any scrubber"), *(f">{head}" for head in columns), ""],
        (row for row in rows if row[1] != "-"),
    )


def _weighed(result: Factor, weighed: Weighed, data: Data) -> None:
    """The recommended factor, and the steps that lead to it."""
    own = data["weighed"]
    reach = own["interval"]
    table(
        ["", ">" + _("Value"), _("95% interval")],
        [
            (_("Recommended factor"), data["recommended"], span(reach["factor"])),
            (_("Weighed factor"), number(own["factor"]), ""),
            (_("Reference housing"), number(own["reference_factor"], 3), ""),
            (_("Reduction") + ", %", fixed(own["reduction_pct"]), percents(reach["reduction_pct"])),
        ],
    )
    if own["steps"]:
        heads = (_("Model") + ", %", _("Trials"), _("Weight"), _("Weighed") + ", %")
        table(
            [_("Step"), *(f">{head}" for head in heads), _("95% interval")],
            (
                (
                    STEPS[step["kind"]],
                    fixed(step["model_reduction_pct"]),
                    len(step["trials"]),
                    fixed(step["weight"], 3),
                    fixed(step["reduction_pct"]),
                    percents(step["interval_pct"]),
                )
                for step in own["steps"]
            ),
        )
    if weighed.scrubber:
        say(msg("The scrubber's removal of {removal:g}% is declared.", removal=weighed.scrubber.removal_pct))
        for figure in weighed.in_the_field:
            say(msg("In the field: {finding} ({cited}).", finding=figure.finding, cited=figure.source))
        say(
            "" if weighed.scrubber.type else _("Give its type to see what that achieved in the field.") + "\n"
        )


def _model(result: Factor, data: Data) -> None:
    """The model factor and its parts. Without trials the recommended factor follows from them."""
    interval = result.interval.get
    name = (
        _("Model factor (occupancy {occupancy:g})", occupancy=data["occupancy"])
        if "occupancy" in data
        else _("Model factor")
    )
    rows = [(name, number(result.factor), span(interval("factor")))]
    before = f", {_('before the scrubber')}" * ("removal" in result.trace)
    rows += [
        (f"  {spoken(words.SOURCES[key])}{before}", number(value), "")
        for key, value in result.sources.items()
    ]
    if getattr(result.row.subject, "measure", None):
        rows += [
            (_("Without measures"), number(data["reference_factor"]), ""),
            (_("Reduction") + ", %", fixed(data["reduction_pct"]), span(interval("reduction_pct"))),
        ]
    if not result.weighed:
        if result.anchored is not None:
            rows += [
                (_("Listed reference"), digits(f"{result.trace.number('EF_listed'):g}"), ""),
                (_("Anchored factor"), number(result.anchored), span(interval("anchored_factor"))),
            ]
        rows.append((_("Recommended factor"), digits(data["recommended"] or _("none")), ""))
    first = _("This house, by the model alone") if result.weighed else ""
    table([first, ">" + _("Value"), _("95% interval (parameters only)") if result.interval else ""], rows)
    if "house_interval" in data:
        say(
            _(
                "One real house like this emits {interval} (95% interval).",
                interval=span(data["house_interval"], 2),
            )
        )
        water = msg("solved for") if data["water_solved"] else msg("given")
        say(
            msg(
                "Drinking water: {water:.1f} kg a round ({how}). The drained slurry has {dry:.0f} g/kg of "
                "dry matter.",
                water=data["water_kg"],
                how=water,
                dry=data["dry_matter_g_kg"],
            )
        )


def _slurry_model(data: Data) -> None:
    slurry({_("Per animal"): data, _("Per place per year"): data["per_place_year"]})
    table([_("Composition"), ">"], ((key, number(value)) for key, value in data["composition"].items()))
    table(["", ">"], ((words.EFFECTS[key], fixed(value, 3)) for key, value in data["effects"].items()))
    say(msg("Ammonia in the room: {ppm:.1f} ppm.", ppm=data["room_nh3_ppm"]))


def factor(result: Factor) -> None:
    """A factor by any of the computing methods."""
    data = result.plain()
    say(result.title)
    unit = language().unit(words.FACTOR_UNIT)
    say(
        _(
            "By the {method}, in {unit}. Basis: {basis}.",
            method=METHODS[result.method],
            unit=unit,
            basis=BASES[result.basis],
        )
        + "\n"
    )
    if result.weighed:
        _weighed(result, result.weighed, data | {"recommended": digits(data["recommended"])})
    _model(result, data)
    if data.get("measures") and result.row.scenario and not result.weighed:
        parts = zip(result.row.scenario.measure, data["measures"], strict=True)
        table(
            [_("Measure"), ">" + _("Alone, %"), ">" + _("Factor after it")],
            (
                (measure.describe(), fixed(part["alone_pct"]), number(part["factor_after"]))
                for measure, part in parts
            ),
        )
    if result.row.derivation:
        cases = variants(result.row.derivation, result.model.coefficients)
        table(
            [_("Sensitivity"), ">" + _("Factor")],
            ((name, number(data["sensitivity"][key])) for key, (name, _changed) in cases.items()),
        )
    if result.method == "slurry_model":
        _slurry_model(data)
    if (second := result.second) and second.factor is not None:
        say(
            _(
                "Slurry model: {factor}, a reduction of {reduction}%.",
                factor=number(second.factor),
                reduction=fixed(second.reduction_pct),
            )
        )
    for remark in (*(second.findings if second else ()), *(result.notes if result.weighed else ())):
        say(remark)
