"""The sections of an advice. Its figures are references into the JSON, so that `verify` reads them back."""

import datetime
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from stalfactor.advice.factor_advice import Advice
from stalfactor.advice.maximum_values import Column
from stalfactor.factors.built_in_measures import describe
from stalfactor.law.maximum import VARIANTS
from stalfactor.messages import Message, joined, msg
from stalfactor.notation import telling_apart
from stalfactor.reports.advice.advice_blocks import (
    Block,
    Clipped,
    Figure,
    Grid,
    Missing,
    Paragraph,
    Span,
    Words,
    heading,
    sentences,
)
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.schemas.base import Text
from stalfactor.schemas.categories import label
from stalfactor.schemas.measures.measure import STEPS
from stalfactor.units import PERCENT

_LEVEL, _FALL, _RISE, _RANGE = "154273", "39870C", "D9730D", "A9CDE6"
_NAME, _MEASURE, _MEASURES = 150, 110, 300  # the most characters of a user's words
_DASH = "–"


def _listing(parts: Sequence[object]) -> object:
    if len(parts) == 1:
        return parts[0]
    return msg("{first} and {last}", first=joined(", ", *parts[:-1]), last=parts[-1])


def _given(value: str | datetime.date | None, wanted: Message) -> Words:
    if isinstance(value, datetime.date):
        return joined("", value)
    return value or Missing(wanted)


def letterhead(advice: Advice) -> Iterator[Block]:
    """Who asks, and for what."""
    given, factor = advice.inputs.letterhead, advice.factor
    yield Paragraph(msg("Advice on an ammonia emission factor"), "title")
    if advice.unfit:
        yield Paragraph(advice.unfit, "alert")
    rows: list[list[Words]] = [
        [
            msg("Applicant"),
            _given(given.applicant, msg("name of the applicant")),
            msg("Our reference"),
            _given(given.reference, msg("reference number")),
        ],
        [
            msg("Subject"),
            given.subject or Clipped(factor.title, _NAME),
            msg("Date"),
            _given(given.date, msg("date")),
        ],
    ]
    yield Grid((14, 47, 16, 23), rows, is_ruled=False)


def _factor(advice: Advice, r: Ref) -> Message:
    factor, value = advice.factor, Figure(r["recommended"], is_strong=True)
    if factor.basis == "indicative":
        return msg(
            "The indicative emission factor is {factor} kg NH₃ per animal place per year. It is not fit for "
            "a permit.",
            factor=value,
        )
    if factor.weighed and factor.weighed.is_provisional:
        return msg(
            "We recommend a provisional emission factor of {factor} kg NH₃ per animal place per year.",
            factor=value,
        )
    return msg("We recommend an emission factor of {factor} kg NH₃ per animal place per year.", factor=value)


def _columns_met(advice: Advice) -> Message | str:
    """The outcome of the table of maximum values, so that nobody holds the wrong figure against them."""
    judged = advice.maximum
    if not judged:
        return ""
    subject = msg("The system without its feed") if advice.leaves_out_feed else msg("The system")
    met = [each for each in judged if each.meets]
    if not met:
        if len(judged) == 1:
            return msg("{system} does not meet the maximum emission value.", system=subject)
        return msg("{system} meets no maximum emission value.", system=subject)
    sure = [_column_name(each.column) for each in met if each.upper_meets is not False]
    names = _listing([_column_name(each.column) for each in met])
    return joined(
        " ",
        msg("{system} meets the maximum emission value.", system=subject)
        if len(judged) == 1
        else msg("{system} meets the maximum emission value of column {names}.", system=subject, names=names),
        ""
        if len(sure) == len(met)
        else msg("The upper end of the interval meets only column {names}.", names=_listing(sure))
        if sure
        else msg("The upper end of the interval does not."),
    )


def _column_name(column: Column) -> Message | str:
    if not column.variant:
        return column.name
    return joined("", column.name, " (", VARIANTS.get(column.variant, column.variant), ")")


def _ends(interval: tuple[float, float], r: Ref) -> list[Figure]:
    return [Figure(r["recommended_interval"][end], telling_apart(*interval)) for end in (0, 1)]


def verdict(advice: Advice, r: Ref) -> Iterator[Block]:
    """The one factor, with its interval."""
    if advice.factor.recommended is None:
        none = msg(
            "We recommend no emission factor for this system: the grounds are too weak, as set out below."
        )
        yield Paragraph(none, "verdict")
        return
    parts: list[object] = [_factor(advice, r)]
    if advice.interval:
        low, high = _ends(advice.interval, r)
        parts.append(msg("Its 95% interval is {low} to {high} kg.", low=low, high=high))
    if (reference := advice.inputs.reference) and (reduction := advice.reduction_pct) is not None:
        listed = Figure(r["advice"]["reference_housing"]["listed_text"])
        if round(reduction) > 0 and Decimal(advice.factor.recommended) < reference.factor_kg:
            parts.append(
                msg(
                    "Before rounding, the factor is {reduction}% below the {listed} kg of other housing "
                    "systems ({code}).",
                    reduction=Figure(
                        r["advice"]["reduction_pct"], "f0" if round(reduction) < PERCENT else "f2"
                    ),
                    listed=listed,
                    code=reference.code,
                )
            )
        else:
            parts.append(
                msg(
                    "The factor is no reduction from the {listed} kg of other housing systems ({code}).",
                    listed=listed,
                    code=reference.code,
                )
            )
    parts.append(_columns_met(advice))
    if (advice.factor.weighed and advice.factor.weighed.doubts) or advice.lacks_scrubber_floor:
        parts.append(msg("The factor may be too low: see the strength of the evidence."))
    yield Paragraph(joined(" ", *parts), "verdict", "recommended factor")


def _features(advice: Advice) -> list[object]:
    """The measures, and the steps that were written as changed inputs."""
    factor, row = advice.factor, advice.factor.row
    measures = row.measures
    own = [each for each in measures if each.kind == "other"]
    most = _MEASURES // max(len(own), 1)
    found: list[object] = [
        Clipped(describe(each), most) if each in own else describe(each) for each in measures
    ]
    changed = (
        [step.kind for step in factor.weighed.steps]
        if factor.weighed
        else [each.step for each in advice.conditions if row.scenario]
    )
    named = {each.evidence for each in measures}
    kinds = [name for kind, name in STEPS.items() if kind in changed and kind not in named]
    return found + ([msg("changes in {steps}", steps=_listing(kinds))] if kinds else [])


def system(advice: Advice) -> Iterator[Block]:
    """The system in plain sentences."""
    factor, features = advice.factor, _features(advice)
    animals = label(factor.category) if factor.category else msg("not stated")
    parts: list[object] = [
        msg(
            "The advice concerns ‘{title}’, in the animal category {animals}.",
            title=Clipped(factor.title, _NAME),
            animals=Clipped(animals, _MEASURE, is_lowered=True),
        )
    ]
    if features:
        parts.append(
            msg("The system differs from usual housing by {features}.", features=joined("; ", *features))
        )
    elif factor.row.scenario:
        parts.append(msg("Its design is that of the reference housing."))
    elif not factor.row.campaign:
        parts.append(msg("It has no measure that reduces the emission."))
    if factor.weighed and factor.weighed.set_aside:
        parts.append(
            msg("Circumstances of the farm, such as the climate and the drinking water, do not count.")
        )
    yield heading(msg("The system"))
    yield sentences(*parts)


def picture(advice: Advice, r: Ref) -> Iterator[Block]:
    """The steps as bars, from the reference to the recommended factor."""
    if not advice.steps:
        return
    values = [each.factor for each in advice.steps]
    scale = max(*values, *advice.interval or [0]) or 1.0

    def span(first: float, second: float, colour: str) -> Span:
        return Span(max(min(first, second), 0) / scale, max(first, second, 0) / scale, colour)

    rows: list[list[Words | Span]] = []
    for before, stage, own in zip([0.0, *values], advice.steps, r["advice"]["steps"], strict=False):
        colour = _LEVEL if stage.change is None else _FALL if stage.factor < before else _RISE
        change: Words = "" if stage.change is None else Figure(own["change"], "+g")
        rows.append(
            [
                stage.label,
                change,
                Figure(own["after"]),
                span(before, stage.factor, colour) if stage.change != 0 else "",
            ]
        )
    rows.append(
        [msg("Factor, rounded"), "", Figure(r["recommended"], is_strong=True), span(0, values[-1], _LEVEL)]
    )
    if advice.interval:
        ends = joined(" – ", *_ends(advice.interval, r))
        rows.append([msg("95% interval"), "", ends, span(*advice.interval, _RANGE)])
    yield heading(msg("How the factor is built up"))
    head: list[Words] = [msg("kg NH₃ per animal place per year"), msg("Change"), msg("Factor"), ""]
    yield Grid((37, 11, 15, 37), rows, head, figures=(1, 2), is_ruled=False)


def _built(column: Column, has_columns: bool) -> Message:
    """The houses for which a column holds."""
    row = column.row
    if column.name == "A":
        return msg("before {date}", date=row.b_from)
    if column.name == "B":
        if row.c_needs_ippc:
            return msg("from {date}, unless C holds", date=row.b_from)
        return msg("from {first}, before {last}", first=row.b_from, last=row.c_from)
    if row.c_needs_ippc and has_columns:
        return msg("from {date}, IPPC installation", date=row.c_from)
    return msg("from {date}", date=row.c_from)


def maximum_values(advice: Advice, r: Ref) -> Iterator[Block]:
    """Each column, for the factor and for the upper end of its interval."""
    if advice.factor.recommended is None:
        return
    yield heading(msg("Maximum emission values"))
    if advice.is_too_weak_to_judge:
        yield sentences(msg("This factor is not fit to be held against a maximum value."))
        return
    if not advice.maximum:
        yield sentences(
            msg("The Besluit activiteiten leefomgeving (Bal) sets no maximum value for this animal category.")
            if advice.inputs.reference
            else msg("The animal category is not known in annex V, so no maximum value was assessed.")
        )
        return
    refs, first = list(r["advice"]["maximum"]), advice.maximum[0]
    judged = Figure(refs[0]["rounded"])
    yield sentences(
        msg(
            "The values are those of art. 4.818 to 4.820 of the Besluit activiteiten leefomgeving (Bal); "
            "exemptions for a farm were not assessed."
        ),
        msg(
            "Annex VI of the Omgevingsregeling lists no feed measure, so the system is assessed without its "
            "feed: {without} kg, against {factor} kg with it.",
            without=judged,
            factor=Figure(r["recommended"]),
        )
        if advice.leaves_out_feed
        else "",
    )
    # Veal calves have one value, and no columns.
    has_columns = any(each.column.row.c_needs_ippc or each.column.name != "C" for each in advice.maximum)
    words = {True: msg("meets it"), False: msg("does not meet it"), None: msg("no interval")}
    rows: list[list[Words]] = [
        [
            _column_name(each.column) if has_columns else _DASH,
            _built(each.column, has_columns),
            Figure(own["maximum_text"]),
            words[each.meets],
            words[each.upper_meets],
        ]
        for each, own in zip(advice.maximum, refs, strict=True)
    ]
    upper = msg("Upper end ({upper})", upper=Figure(refs[0]["upper"])) if first.upper else msg("Upper end")
    head = [msg("Column"), msg("House built"), msg("Maximum"), msg("Factor ({factor})", factor=judged), upper]
    yield Grid((12, 38, 11, 19, 20), rows, head, figures=(2,))


def _with_figures(message: Message, figures: Iterator[Ref], most: int) -> Message:
    """A condition whose numbers are those of the JSON, and whose user's words are cut short."""

    def marked(value: object) -> object:
        if isinstance(value, Message):
            return _with_figures(value, figures, most)
        if isinstance(value, Text):
            return Clipped(value, most)
        return Figure(next(figures)) if isinstance(value, Decimal) else value

    return replace(message, values=tuple((key, marked(value)) for key, value in message.values))


def conditions(advice: Advice, r: Ref) -> Iterator[Block]:
    """Each with its number, and how an inspector checks it."""
    if advice.factor.recommended is None:
        return
    yield heading(msg("Conditions"))
    if not advice.conditions:
        yield sentences(msg("No step earns a reduction, so there are no conditions."))
        return
    most = 2 * _MEASURES // max(sum(each.step == "other" for each in advice.conditions), 1)
    rows: list[list[Words]] = [
        [f"{number}.", _with_figures(each.text, iter(own["figures"]), most), each.check]
        for number, each, own in zip(itertools.count(1), advice.conditions, r["advice"]["conditions"])
    ]
    yield Grid((5, 59, 36), rows, ["", msg("The factor holds only if"), msg("How an inspector checks it")])


def comparable_systems(advice: Advice, r: Ref) -> Iterator[Block]:
    """The listed systems that it most resembles."""
    if not advice.comparable:
        return
    yield heading(msg("Comparable listed systems"))
    reference, inputs = advice.inputs.reference, advice.inputs
    is_unmatched = (
        not inputs.letterhead.comparable and reference and advice.comparable[0].code == reference.code
    )
    is_unknown = (
        advice.factor.row.campaign
        or any(each.step == "other" for each in advice.conditions)
        or not advice.factor.recommended
    )
    yield sentences(
        msg(
            "Their factors in annexes V and VI of the Omgevingsregeling are for comparison, and were not "
            "weighed in."
        ),
        msg("A house that is built to the description of one of these has that system's factor in law.")
        if not is_unmatched
        else "",
        msg("Systems that the model does not know were not compared.")
        if is_unknown and not inputs.letterhead.comparable
        else msg("No computed system shares a step with this one.")
        if is_unmatched and advice.factor.row.scenario and advice.conditions
        else "",
    )
    rows: list[list[Words]] = [
        [each.code, Clipped(each.label, _MEASURE), Figure(own["listed_text"])]
        for each, own in zip(advice.comparable, r["advice"]["comparable"], strict=True)
    ]
    yield Grid((21, 68, 11), rows, [msg("Code"), msg("System"), msg("Factor")], figures=(2,))


def route(advice: Advice, r: Ref) -> Iterator[Block]:
    """How the factor becomes law."""
    reference = advice.inputs.reference
    yield heading(msg("Legal route"))
    yield sentences(
        msg(
            "This advice has no legal force. A system that annex V of the Omgevingsregeling lists keeps its "
            "listed factor."
        ),
        msg(
            "Any other is in law an ‘overig huisvestingssysteem’, at {listed} kg ({code}).",
            listed=Figure(r["advice"]["reference_housing"]["listed_text"]),
            code=reference.code,
        )
        if reference
        else msg("Any other is in law an ‘overig huisvestingssysteem’, at the factor listed for that."),
        msg(
            "The competent authority can set another factor, or a percentage for an unlisted technique, by "
            "a tailor-made rule (maatwerkvoorschrift). The emission must then be measured by the protocol, "
            "and reported, within {years} years of first use (Bal art. 4.824 and 4.825; Omgevingsregeling "
            "art. 4.8).",
            years=Figure(r["advice"]["measuring_plan"]["years"]),
        ),
    )


def measuring_plan(advice: Advice, r: Ref) -> Iterator[Block]:
    """The protocol as a calendar."""
    plan, own = advice.plan, r["advice"]["measuring_plan"]
    yield heading(msg("Measuring plan"))
    yield sentences(
        msg(
            "Measure {houses} houses, or {paired} with a control room in each, for 24 hours on {days} days: "
            "one in each period below.",
            houses=Figure(own["houses"]),
            paired=Figure(own["control_houses"]),
            days=Figure(own["days"]),
        ),
        msg(
            "With control rooms, a reduction of {least}% or more can be told from none.",
            least=Figure(own["detectable_pct"], "f0"),
        )
        if plan.detectable_pct
        else "",
        msg("The reduction of this system is smaller, so these measurements may not confirm it.")
        if plan.detectable_pct and 0 < round(advice.reduction_pct or 0) < round(plan.detectable_pct)
        else "",
        msg(
            "With first use on {first}, the report is due by {last}.",
            first=_given(advice.inputs.letterhead.first_use, msg("date of first use")),
            last=_given(plan.report_by, msg("deadline")),
        ),
    )
    months = [
        msg("Jan–Feb"),
        msg("Mar–Apr"),
        msg("May–Jun"),
        msg("Jul–Aug"),
        msg("Sep–Oct"),
        msg("Nov–Dec"),
    ]
    head: list[Words] = [
        joined(" ", months[each.days[0].month // 2], str(each.days[0].year))
        if each.days
        else msg("Months {first}–{last}", first=2 * number + 1, last=2 * number + 2)
        for number, each in enumerate(plan.periods)
    ]
    days = {None: msg("one day"), 1: msg("first half of round"), 2: msg("second half of round")}
    yield Grid([1] * len(head), [[days[each.half] for each in plan.periods]], head)


def signature(advice: Advice, computed_with: Message) -> Iterator[Block]:
    """Who signs, and where the calculation is."""
    source = advice.inputs.maximum_list
    is_copy = source.unofficial or (advice.inputs.reference and advice.inputs.reference.origin.unofficial)
    is_proposal = advice.inputs.reference and advice.inputs.reference.origin.proposal
    yield Paragraph(
        joined(
            " ",
            computed_with,
            msg("The law was read in unofficial copies.") if is_copy else "",
            msg("The listed factors are those of a proposal, not the law.") if is_proposal else "",
        ),
        "small",
    )
    signer = _given(advice.inputs.letterhead.signer, msg("name and position of the signer"))
    yield Paragraph(msg("Signed: {signer}", signer=signer), "signature")
