"""One factor on the terminal."""

from stalfactor.campaigns.estimates import from_zero
from stalfactor.factors.by_derivation import DerivedFactor, variants
from stalfactor.factors.by_pig_model import PigFactor
from stalfactor.factors.by_slurry_model import Amounts, SlurryFactor
from stalfactor.factors.factor import BASES, METHODS, Factor
from stalfactor.factors.own_trials import Combined
from stalfactor.factors.weighed import Weighed
from stalfactor.messages import msg
from stalfactor.reports.formats.terminal import _, digits, fixed, language, number, say, span, spoken, table
from stalfactor.reports.parts import vocabulary as words
from stalfactor.reports.parts.terminal_figures import percents
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.schemas.trials import DESIGNS


def slurry(columns: dict[str, Amounts]) -> None:
    """The amounts of the slurry model, in some named columns."""
    rows = (
        [name, *(number(column[key]) for column in columns.values()), unit]
        for key, (name, unit) in words.SLURRY.items()
    )
    table(
        [_("Before any scrubber"), *(f">{head}" for head in columns), ""],
        (row for row in rows if row[1] != "-"),
    )


def _own_trials(combined: Combined) -> None:
    """Each own trial, and the part that they have in the factor."""
    heads = (
        _("Trial design"),
        ">" + _("Houses"),
        _("Protocol"),
        ">" + _("Reduction") + ", %",
        _("95% interval"),
    )
    trials = list(enumerate(combined.trials, start=1))
    table(
        [_("Own trial"), *heads],
        (
            (
                index,
                DESIGNS[each.design],
                each.houses,
                each.protocol,
                fixed(each.reduction_pct),
                percents(each.interval_pct),
            )
            for index, each in trials
        ),
    )
    for index, each in trials:
        say(msg("Source of own trial {number}: {source}", number=index, source=each.source))
    say(combined.share_in_words)
    say()


def _weighed(result: Factor, weighed: Weighed) -> None:
    """The recommended factor, and the steps that lead to it."""
    indicative = weighed.indicative_factor
    name = _("Weighed factor without the other measure") if weighed.lacks_own_trial else _("Weighed factor")
    table(
        ["", ">" + _("Value"), _("95% interval")],
        [
            (
                _("Recommended factor"),
                digits(result.recommended or _("none")),
                span(result.recommended_interval),
            ),
            (name, number(weighed.factor), ""),
            *([(_("Indicative, with untried steps"), number(indicative), "")] if indicative else []),
            (_("Reference housing"), number(weighed.level, 3), ""),
            (_("Reduction") + ", %", fixed(weighed.weighed_reduction_pct), percents(weighed.interval_pct)),
        ],
    )
    if weighed.steps and not weighed.stands_alone:
        heads = (_("Model") + ", %", _("Trials"), _("Weight"), _("Weighed") + ", %")
        table(
            [_("Step"), *(f">{head}" for head in heads), _("95% interval")],
            (
                (
                    STEPS[step.kind],
                    fixed(step.model_reduction_pct),
                    len(step.weight.trials),
                    fixed(step.w, 3),
                    fixed(step.reduction_pct),
                    percents(step.interval_pct),
                )
                for step in weighed.steps
            ),
        )
    if weighed.combined:
        _own_trials(weighed.combined)
    for figure in (each for step in weighed.steps for each in step.findings):
        say(_("In the field: {finding} ({cited}).", finding=figure.finding, cited=figure.source) + "\n")
    if weighed.scrubber:
        say(msg("The scrubber's removal of {removal:g}% is declared.", removal=weighed.scrubber.removal_pct))
        for figure in weighed.in_the_field:
            say(msg("In the field: {finding} ({cited}).", finding=figure.finding, cited=figure.source))
        say(
            "" if weighed.scrubber.type else _("Give its type to see what that achieved in the field.") + "\n"
        )


def recommendation(result: Factor, released: Factor) -> None:
    """What a set recommends, with the warnings and doubts that the released set does not have."""
    if result.recommended:
        figure = f"{digits(result.recommended)} {language().unit(words.FACTOR_UNIT)}"
        ends = result.recommended_interval
        say(
            _("Recommended factor: {factor} (95% interval {interval}).", factor=figure, interval=span(ends))
            if ends and span(ends) != span(ends[::-1])
            else _("Recommended factor: {factor}.", factor=figure)
        )
    known = set(map(str, released.all_warnings))
    own = (*result.warnings, *(result.weighed.doubts if result.weighed else ()))
    for remark in dict.fromkeys(str(each) for each in own if str(each) not in known):
        say(remark)
    say()


def _model(result: Factor, is_superseded: bool) -> None:
    """The model factor and its parts. Without trials the recommended factor follows from them."""
    interval = result.interval.get
    name = (
        _("Model factor (occupancy {occupancy:g})", occupancy=result.occupancy)
        if isinstance(result, PigFactor | SlurryFactor)
        else _("Model factor")
    )
    rows = [(name, number(result.factor), span(from_zero(interval("factor"))))]
    before = f", {_('before the scrubber')}" * ("removal" in result.trace)
    rows += [
        (f"  {spoken(words.SOURCES[key])}{before}", number(value), "")
        for key, value in result.sources.items()
    ]
    if getattr(result.row.subject, "measure", None):
        rows += [
            (_("Without measures"), number(result.reference_factor), ""),
            (_("Unweighed reduction") + ", %", fixed(result.reduction_pct), span(interval("reduction_pct"))),
        ]
    if not result.weighed:
        if result.anchored is not None:
            rows += [
                (_("Listed reference"), digits(f"{result.trace.number('EF_listed'):g}"), ""),
                (_("Anchored factor"), number(result.anchored), span(interval("anchored_factor"))),
            ]
        last = _("Earlier factor, rounded") if is_superseded else _("Recommended factor")
        rows.append((last, digits(result.recommended or _("none")), ""))
    first = _("This house, by the model alone") if result.weighed else ""
    table([first, ">" + _("Value"), _("95% interval (parameters only)") if result.interval else ""], rows)
    if isinstance(result, PigFactor) and (water := result.water):
        say(
            _(
                "One real house like this emits {interval} (95% interval).",
                interval=span(result.house_interval, 2),
            )
        )
        how = msg("solved for") if water.is_solved else msg("given")
        say(
            msg(
                "Drinking water: {water:.1f} kg a round ({how}). The drained slurry has {dry:.0f} g/kg of "
                "dry matter.",
                water=water.kg,
                how=how,
                dry=water.dry_matter_g_kg,
            )
        )


def _slurry_model(result: SlurryFactor) -> None:
    slurry({_("Per animal"): result.per_animal, _("Per place per year"): result.per_place_year})
    table([_("Composition"), ">"], ((key, number(value)) for key, value in result.composition.items()))
    table(["", ">"], ((words.EFFECTS[key], fixed(value, 3)) for key, value in result.effects.items()))
    say(msg("Ammonia in the room: {ppm:.1f} ppm.", ppm=result.room_nh3_ppm))


def factor(result: Factor, is_superseded: bool = False) -> None:
    """A factor by any of the computing methods. One under a newer set's is not called recommended."""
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
        _weighed(result, result.weighed)
    _model(result, is_superseded)
    if isinstance(result, PigFactor) and result.measures and result.row.scenario and not result.weighed:
        parts = zip(result.row.scenario.measure, result.measures, strict=True)
        table(
            [_("Measure"), ">" + _("Alone, %"), ">" + _("Factor after it")],
            (
                (measure.describe(), fixed(part.alone_pct), number(part.factor_after))
                for measure, part in parts
            ),
        )
    if isinstance(result, DerivedFactor) and result.row.derivation:
        cases = variants(result.row.derivation, result.model.coefficients)
        table(
            [_("Sensitivity"), ">" + _("Factor")],
            ((name, number(result.sensitivity[key])) for key, (name, _changed) in cases.items()),
        )
    if isinstance(result, SlurryFactor):
        _slurry_model(result)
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
