"""One factor worked through for a reader: passages in words, each with the lines of its sum."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from stalfactor.audit import explain
from stalfactor.audit.explain import Step
from stalfactor.factors.factor import Factor
from stalfactor.factors.own_trials import Combined
from stalfactor.messages import Message, joined, msg
from stalfactor.modelling.trace import Trace
from stalfactor.schemas.base import Text

Line = tuple[Trace, Step]

_EMISSION = {
    "pig_model": (
        msg(
            "The model follows one animal place through the round, day by day. The nitrogen that floor, pit "
            "and walls lose in a round is turned into ammonia per year."
        ),
        ("R_floor", "R_pit", "R_walls", "y", "E_floor", "E_pit", "E_walls", "E_house"),
    ),
    "slurry_model": (
        msg(
            "The animal excretes the nitrogen that it eats and does not retain. A share of that volatilises, "
            "which depends on the slurry and the house."
        ),
        (
            *("N_intake", "N_retained", "N_excreted", "N_urine", "e_dilution", "e_temperature", "e_renewal"),
            *("e_floor", "e_removal", "volatilised", "N_air", "NH3_air", "rounds", "E_house"),
        ),
    ),
    "floor_pit_scaling": (
        msg(
            "The factor of the reference category is split between floor and pit. The floor's part is scaled "
            "by the excretion of TAN, and the pit's part by the area of the pit."
        ),
        None,
    ),
    "tan_ratio": (msg("The factor of the reference category is scaled by the excretion of TAN."), None),
    "measured": (
        msg("A house is the mean of its measuring days, and the system is the mean of its houses."),
        ("occupancy", "E_mean", "E_house", "E_case", "E_control", "R_house", "R_mean"),
    ),
}
_LEVEL = ("EF_listed", "EF_measured")


@dataclass(frozen=True)
class Passage:
    """A part of a derivation."""

    title: Message
    text: Message
    lines: list[Line]


def _lines(trace: Trace, symbols: Sequence[str] | None) -> list[Line]:
    """The steps of some symbols. A value that is only renamed stands once, under its last name."""
    found: dict[str, Step] = {}
    for name, entry in trace.entries.items():
        if symbols is None or entry.symbol in symbols:
            step = explain.step_of(trace, name)
            if (earlier := found.get(step.formula)) and earlier.kind == "equation":
                step = replace(found.pop(step.formula), symbol=name, label=step.label)
            found[name] = step
    return [(trace, step) for step in found.values()]


def _emission(factor: Factor) -> Passage:
    (text, symbols), run = _EMISSION[factor.method], factor.model
    if symbols and "DWI_total" in run and run.entries["DWI_total"].form == "solved":
        assert factor.row.scenario
        solved = msg(
            "The drinking water is solved for a dry matter of {dry:g} g/kg in the drained slurry of the "
            "house without measures.",
            dry=factor.row.scenario.slurry.dry_matter_g_kg or run.coefficients.standard_dry_matter,
        )
        text, symbols = joined(" ", text, solved), (*symbols, "DWI_total")
    return Passage(msg("What the house emits"), text, _lines(run, symbols))


def _model_factor(factor: Factor) -> Passage:
    text = msg(
        "The model factor is what the house emits with its measures, less any reduction that is declared. "
        "Its reduction compares it with the same house without measures."
    )
    symbols = ["E_with", "E_without", "declared", "EF_system", "EF_beside", "removal", "EF", "reduction"]
    if not getattr(factor.row.subject, "measure", None):
        text, symbols = msg("Without measures, this emission is the model factor."), ["EF"]
    lines = _lines(factor.trace, symbols)
    if len(lines) == 1:
        lines = [(factor.trace, replace(lines[0][1], formula="", numbers=""))]
    return Passage(msg("The model factor"), text, lines)


def _anchored(factor: Factor) -> Passage:
    text = msg(
        "The factor of the reference housing is multiplied by the ratio of this system to that housing."
    )
    symbols = ["E_reference", *_LEVEL, "EF_scaled", "floor_share", "EF_anchored"]
    if "floor_share" in factor.trace:
        text = joined(" ", text, _UNDER_A_SCRUBBER)
    if factor.method == "measured":
        symbols.append("reduction")
    elif not getattr(factor.row.subject, "measure", None):
        symbols.append("E_with")
    return Passage(msg("The anchored factor"), text, _lines(factor.trace, symbols))


_UNDER_A_SCRUBBER = msg(
    "Under a scrubber the house counts for at least a fixed share of the listed factor, as the law has it."
)


def _own_trials(combined: Combined, trace: Trace) -> Iterator[Passage]:
    for number, each in enumerate(combined.trials, start=1):
        if each.run:
            text, symbols = _EMISSION["measured"]
            yield Passage(
                msg("The houses of own trial {number}", number=number), text, _lines(each.run, symbols)
            )
    symbols = (
        "E_own",
        "r_own",
        "se_own",
        "n_own",
        "y_own",
        "s_own",
        "S_own",
        "Y_own",
        "S_system",
        "Y_system",
    )
    yield Passage(
        msg("The system's own trials"),
        joined(
            " ",
            msg("Each own trial gives an effect, whose error is never below that of a trial with a control."),
            msg("The model has no part in the effect of this system.")
            if combined.stands_alone
            else msg(
                "They are averaged with the weighed effect of the steps, each by one over its variance."
            ),
        ),
        [
            (trace, explain.step_of(trace, name))
            for name, each in trace.entries.items()
            if each.symbol in symbols
        ],
    )


def _weighed(factor: Factor) -> Iterator[Passage]:
    assert factor.weighed
    trace, scrubbed = factor.trace, "removal_low" in factor.trace
    text = msg(
        "The design is put into the reference housing step by step, in that housing's circumstances. The "
        "model gives each step an effect, and the trials of its kind give the weight of that effect."
    )
    symbols: tuple[str, ...] = ("E_reference", "E_step", "x", "w", "V", "Y", "S")
    if not factor.weighed.steps:
        text, symbols = msg("The design is that of the reference housing, so there is no step."), ("Y", "S")
    if not factor.weighed.stands_alone:
        yield Passage(msg("The steps of the design"), text, _lines(trace, symbols))
    if "B" in trace:
        yield Passage(
            msg("The bound of the channels"),
            msg(
                "Dilution, cooling and acidification together remove no more than the channels emit before "
                "them. So neither the factor nor its interval lies below that of the other steps with "
                "channels that emit nothing."
            ),
            _lines(trace, ("E_channels", "B", "Y_least", "S_least")),
        )
    if factor.weighed.combined:
        yield from _own_trials(factor.weighed.combined, trace)
    house = (*_LEVEL, "EF_measured_low", "EF_measured_high", "EF_design", "EF_design_low", "EF_design_high")
    ends = ("EF_weighed", "EF_low", "EF_high")
    yield Passage(
        msg("The weighed factor and its 95% interval"),
        msg("The weighed effect is applied to the factor of the reference housing."),
        _lines(trace, house if scrubbed else house + ends),
    )
    if scrubbed:
        yield Passage(
            msg("The scrubber"),
            joined(" ", _UNDER_A_SCRUBBER, msg("The range of the removal widens the interval.")),
            _lines(trace, ("floor_share", "removal_low", "removal_high", *ends)),
        )
    if "X" in trace:
        yield Passage(
            msg("Beside the factor: steps without a trial"),
            msg(
                "A step without a trial comes last, and has no part in the weighed factor. The indicative "
                "factor gives it the model's own effect, and is not recommended."
            ),
            _lines(trace, ("X", "EF_design_indicative", "EF_indicative")),
        )


def _one_house(factor: Factor) -> Passage:
    origin = factor.trace.entries["s_house"].origin
    assert origin
    houses, lines = origin[0], []
    for trace, step in _lines(houses, ("e", "s")):
        if scope := houses.entries[step.symbol].scope:
            name = houses.entries[f"E_model{scope}"].place
            step.label = Text(en=f"{step.label.en} ({name})", nl=f"{step.label.nl} ({name})")
        lines.append((trace, replace(step, symbol="s_house") if step.symbol == "s" else step))
    return Passage(
        msg("Beside the factor: one real house"),
        msg(
            "The model's errors for the measured houses show how far one real house may lie from its model "
            "factor. This range is no part of the recommended factor."
        ),
        [*lines, *_lines(factor.trace, ("EF_house_low", "EF_house_high"))],
    )


def _rounding(factor: Factor) -> Passage:
    if not factor.recommends:
        return Passage(msg("The outcome"), msg("This figure is too weak to recommend as a factor."), [])
    function, _, rest = factor.trace.entries["EF_recommended"].formula.partition("(")
    source, count = rest.rstrip(")").split(", ")
    text = (
        msg("Rounding is half up, once, to {count} significant digits.", count=int(count))
        if function == "digits"
        else msg("Rounding is half up, once, to {count} decimals.", count=int(count))
    )
    step = explain.step_of(factor.trace, "EF_recommended")
    return Passage(msg("The outcome"), text, [(factor.trace, replace(step, formula=source, numbers=source))])


def passages(factor: Factor, design_only: bool = False) -> list[Passage]:
    """From what the house emits to the factor that is recommended, or only what a weighed design earns."""
    if design_only and factor.weighed:
        return list(_weighed(factor))
    found = [_emission(factor)]
    if factor.method != "measured":
        found.append(_model_factor(factor))
    if factor.weighed:
        found += _weighed(factor)
    elif factor.anchored is not None:
        found.append(_anchored(factor))
    return [*found, _rounding(factor), *([_one_house(factor)] if "s_house" in factor.trace else [])]
