"""The proposed factor of one housing system, and the ground for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, TypeAlias

from stalfactor.answers import Json
from stalfactor.campaigns.estimates import from_zero
from stalfactor.errors import InputError
from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.rounding import to_significant
from stalfactor.schemas.annex import Decision
from stalfactor.schemas.base import Rounding, Text
from stalfactor.schemas.legal_list import Housing

Ground: TypeAlias = Literal["decided", "replaced", "confirmed", "rescaled", "carried", "new"]
GROUNDS: dict[Ground, Message] = {
    "decided": msg("decided"),
    "replaced": msg("replaced"),
    "confirmed": msg("not contradicted"),
    "rescaled": msg("rescaled"),
    "carried": msg("carried"),
    "new": msg("new"),
}
MEANINGS: dict[Ground, Message] = {
    "decided": msg("Set by a decision, for the reason given."),
    "replaced": msg("The listed factor lies outside the 95% interval of the computed one."),
    "confirmed": msg("The listed factor lies inside that interval. Where it is wide, that says little."),
    "rescaled": msg("No row counts, and the system keeps its percentage of a reference that has moved."),
    "carried": msg("No row counts. The listed factor stays, and nothing here supports it."),
    "new": msg("A new system, with the factor that its row recommends."),
}
_SLACK = 1e-9
_SHOWN_DIGITS = 3


@dataclass(frozen=True)
class Support:
    """What one row says of its system.

    `is_own_level` marks a reference's row that is computed from that reference's own factor. `scale` then
    brings it back to the listed factor, so that a decision is not shown beside itself.
    """

    factor: Factor
    is_own_level: bool = False
    scale: float = 1
    unlikely: Sequence[Notice] = ()  # the warnings on the inputs of any row of its system
    is_blind: bool = False  # the model sees no design, though the law gives the system another factor

    @property
    def id(self) -> str:
        """The row's id."""
        return self.factor.row.id

    @property
    def name(self) -> Message:
        """The row as a sentence names it."""
        return msg("‘{title}’", title=self.factor.title)

    @property
    def value(self) -> float:
        """The row's figure. That of an indicative row counts its untried steps too."""
        weighed = self.factor.weighed
        return self.scale * ((weighed and weighed.indicative_factor) or self.factor.best)

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval of its recommended factor."""
        return from_zero(self.uncut_interval)

    @property
    def uncut_interval(self) -> tuple[float, float] | None:
        """The same as the JSON has it."""
        ends = self.factor.uncut_interval
        return ends and (self.scale * ends[0], self.scale * ends[1])

    @property
    def repeats_reference(self) -> bool:
        """Whether its design is that of the reference housing, so that it gives that factor back."""
        weighed = self.factor.weighed
        if not weighed or self.factor.row.anchor:
            return False
        return not (weighed.steps or weighed.scrubber or weighed.others or weighed.own_trials)

    @property
    def weakness(self) -> Message | None:
        """Why the row is only indicative, if it is."""
        factor, weighed = self.factor, self.factor.weighed
        if self.unlikely:
            return msg("an input or a result for this system is unlikely")
        if self.is_blind:
            return msg("the model sees no difference from the reference housing")
        if factor.row.derivation and factor.row.derivation.indicative:
            return msg("it rests on foreign figures")
        if weighed and weighed.lacks_own_trial:
            return msg("a measure that the model does not know has no own trial")
        if weighed and weighed.is_provisional:
            return msg("its own trial is provisional")
        if weighed and not weighed.own_trials and not all(step.weight.trials for step in weighed.steps):
            return msg("that includes a step that has no trial")
        if factor.method == "slurry_model" or (factor.method == "pig_model" and not weighed):
            return msg("no trial weighs its model")
        if factor.basis == "indicative":
            return (
                msg("its measurements do not meet the protocol")
                if factor.method == "measured" and not factor.row.indicative
                else msg("a size that defines its design is assumed")
            )
        if weighed and weighed.doubts:
            return msg("its design is in doubt")
        return None if self.interval else msg("it has no interval")

    def holds(self, value: float) -> bool:
        """Whether its interval holds a value."""
        low, high = self.interval or (self.value, self.value)
        return low - _SLACK <= value <= high + _SLACK


@dataclass(frozen=True)
class System:
    """A line of the proposed annex. `housing` is its line in the list, or for a new code that line to be."""

    housing: Housing
    listed: Decimal | None
    proposed: Decimal
    ground: Ground
    reason: Notice
    rows: Sequence[Support] = ()
    deciding: Support | None = None  # the row that the listed factor was held against
    reference: "System | None" = None  # the system's reference, if that has moved

    @property
    def code(self) -> str:
        """The system's code."""
        return self.housing.code

    @property
    def moves(self) -> bool:
        """Whether the annex changes on this line."""
        return self.proposed != self.listed

    @property
    def computed(self) -> float | None:
        """The figure of the deciding row."""
        return self.deciding.value if self.deciding else None

    @property
    def interval(self) -> tuple[float, float] | None:
        """Its 95% interval."""
        return self.deciding.interval if self.deciding else None

    @property
    def uncut_interval(self) -> tuple[float, float] | None:
        """The same as the JSON has it."""
        return self.deciding.uncut_interval if self.deciding else None

    @property
    def indicative(self) -> list[Support]:
        """The rows that are shown beside it, and do not count."""
        return [each for each in self.rows if each.weakness]

    def plain(self) -> Json:
        """The JSON."""
        return {
            "code": self.code,
            "category": self.housing.category,
            "label": self.housing.label.plain(),
            "listed": None if self.listed is None else f"{self.listed:f}",
            "proposed": f"{self.proposed:f}",
            "moves": self.moves,
            "ground": self.ground,
            "computed": self.computed,
            "interval": self.uncut_interval and list(self.uncut_interval),
            "rows": [each.id for each in self.rows],
            "deciding_row": self.deciding and self.deciding.id,
            "indicative": [{"row": each.id, "factor": each.value} for each in self.indicative],
            "moved_reference": self.reference and self.reference.code,
            "reason": str(self.reason),
        }


def _shown(value: float | Decimal) -> Decimal:
    """With another digit where it would end in 5, which would seem to round up."""
    shown = to_significant(float(value), _SHOWN_DIGITS)
    return to_significant(float(value), _SHOWN_DIGITS + 1) if shown.as_tuple().digits[-1] == 5 else shown


def _gives(row: Support) -> Message:
    low, high = row.interval or (row.value, row.value)
    if row.repeats_reference:
        return msg(
            "Row {row} has the design of the reference housing, whose factor is taken as given.",
            row=row.name,
        )
    return msg(
        "Row {row} gives {value}, with a 95% interval of {low} to {high}.",
        row=row.name,
        value=_shown(row.value),
        low=_shown(low),
        high=_shown(high),
    )


def _not_counted(rows: Sequence[Support], no_row: Text | None) -> list[Message | Text]:
    said: list[Message | Text] = [
        msg("Row {row} gives no factor: {why}.", row=each.name, why=each.weakness)
        if each.factor.weighed and each.factor.weighed.lacks_own_trial
        else msg(
            "Row {row} gives {value}, and does not count: {why}.",
            row=each.name,
            value=_shown(each.value),
            why=each.weakness,
        )
        for each in rows
        if each.weakness
    ]
    return said if rows or not no_row else [no_row]


def _nearest(rows: Sequence[Support], value: float) -> Support | None:
    """The row to hold a factor against. One that only repeats the reference yields to any other."""
    counting = [each for each in rows if not each.weakness]
    telling = [each for each in counting if not each.repeats_reference] or counting
    return min(telling, key=lambda each: (not each.holds(value), abs(each.value - value)), default=None)


def _rescaled(listed: Decimal, reference: System, rounding: Rounding) -> tuple[float, Decimal, Message]:
    """The factor that keeps its percentage: exact, as it is printed, and in words.

    Rounding to fewer digits than the list has never moves a factor against its reference.
    """
    assert reference.listed
    exact = listed * reference.proposed / reference.listed
    rounded = Decimal(rounding.apply(float(exact)))
    words = msg(
        "Reference {code} goes from {old} to {new}, so the listed {listed} becomes {listed} × {new} ÷ {old} "
        "= {exact}.",
        code=reference.code,
        old=reference.listed,
        new=reference.proposed,
        listed=listed,
        exact=_shown(exact),
    )
    if (rounded - listed) * (exact - listed) < 0:
        kept = msg("Rounded to {rounded} it would move the other way, so it stays.", rounded=rounded)
        return float(exact), listed, joined(" ", words, kept)
    return float(exact), listed if rounded == listed else rounded, words


def _held_against(system: System, row: Support, value: float, rounding: Rounding) -> System:
    which = msg("The rescaled factor") if system.reference else msg("The listed factor")
    if row.repeats_reference:
        reason = notice("reference_taken_as_given", "That is no test of the factor.")
    elif row.holds(value):
        reason = notice(
            "factor_not_contradicted", "{factor} lies inside, so it is not contradicted.", factor=which
        )
    else:
        reason = notice(
            "factor_replaced", "{factor} lies outside, so the row's takes its place.", factor=which
        )
        return replace(system, proposed=Decimal(rounding.apply(row.value)), ground="replaced", reason=reason)
    return replace(system, ground="confirmed", reason=reason)


def _by_decision(system: System, decision: Decision, *more: object) -> System:
    reason = notice("factor_decided", "Decided: {reason}", reason=decision.reason)
    ends = decision.reason.en.rstrip().endswith((".", "?", "!"))
    reason = (reason if ends else reason.then(".", separator="")).then(*more)
    return replace(system, proposed=decision.factor_kg, ground="decided", reason=reason, reference=None)


def listed_system(
    housing: Housing,
    rows: Sequence[Support],
    reference: System | None,
    decision: Decision | None,
    no_row: Text | None,
    rounding: Rounding,
) -> System:
    """The line of a system that the law lists. `reference` is its reference, if that has moved."""
    listed = housing.factor_kg
    value, kept, scaling = (
        _rescaled(listed, reference, rounding) if reference else (float(listed), listed, "")
    )
    rows = [replace(each, is_blind=each.repeats_reference and not each.holds(value)) for each in rows]
    row, aside = _nearest(rows, value), _not_counted(rows, no_row)
    carried = notice("factor_carried", "The listed factor is carried; nothing here supports it.")
    system = System(housing, listed, kept, "carried", carried, rows, row, reference)
    if decision:
        return _by_decision(
            system, decision, _gives(row) if row and not row.repeats_reference else "", *aside
        )
    if row:
        system = _held_against(system, row, value, rounding)
        aside[:0] = (_gives(each) for each in rows if each is not row and not each.weakness)
        return replace(
            system, reason=system.reason.worded(joined(" ", scaling, _gives(row), system.reason, *aside))
        )
    if reference:
        assumed = notice("factor_rescaled", "That the system keeps its percentage is an assumption.")
        return replace(
            system, ground="rescaled", reason=assumed.worded(joined(" ", scaling, assumed, *aside))
        )
    return replace(system, reason=carried.then(*aside))


def new_system(housing: Housing, row: Support, decision: Decision | None, rounding: Rounding) -> System:
    """The line of a new code."""
    reason = notice("system_new", "A new system.").then(_gives(row))
    deciding = None if row.weakness else row
    system = System(housing, None, Decimal(rounding.apply(row.value)), "new", reason, [row], deciding)
    if decision:
        return _by_decision(system, decision, *(_not_counted([row], None) or [_gives(row)]))
    if row.weakness:
        raise InputError(
            notice(
                "new_code_without_factor",
                "the row cannot give {code} a factor: {why}",
                code=housing.code,
                why=row.weakness,
            ),
            msg("Give the code its factor in a [[decision]], or take new_code out."),
            place=msg("row '{id}'", id=row.id),
        )
    return system
