"""What the user says of an analyser's sampling points, and how to ask for that."""

import re
from collections.abc import Sequence
from typing import Any

from pydantic import model_validator

from stalfactor.errors import InputError
from stalfactor.measurements.instrument_headers import INLET
from stalfactor.measurements.measured_columns import TREATMENTS
from stalfactor.messages import Message, msg, notice
from stalfactor.schemas.base import Model, Name, Positive
from stalfactor.tables.cells import slug

_PLACES = re.compile(r"\d{1,9}")
_FAN = ("fan", "ventilator")


class Point(Model):
    """The room that a sampling point lies in. What it does not say is as for its file.

    In short it is `HOUSE:TREATMENT:PLACES:fan` with any part left out, `inlet`, or empty for `unused`.
    """

    house: Name | None = None
    treatment: Name | None = None
    category: Name | None = None
    system: Name | None = None
    places: Positive | None = None
    fan: bool = False  # the flow on its lines is that of one of the room's fans
    inlet: bool = False
    unused: bool = False

    @model_validator(mode="before")
    @classmethod
    def _short(cls, data: object) -> object:
        if not isinstance(data, str):
            return data
        if not data.strip():
            return {"unused": True}
        if re.fullmatch(INLET, slug(data)):
            return {"inlet": True}
        said: dict[str, object] = {}
        for at, part in enumerate(map(str.strip, data.split(":"))):
            key, value = _part(part, is_first=not at)
            if part and (not key or key in said):
                raise InputError(
                    notice("point_not_understood", "'{text}' is not understood", text=data[:100]),
                    msg("Write the house, and after it any of :case, :control, :fan and the places, as :96."),
                )
            said |= {key: value} if part else {}
        return said

    @property
    def is_room(self) -> bool:
        """Whether its lines are of a room."""
        return not (self.inlet or self.unused)

    def names(self) -> dict[str, Any]:
        """What it says of its room."""
        said = self.model_dump(exclude={"fan", "inlet", "unused"}, exclude_none=True)
        if self.treatment:
            said["treatment"] = TREATMENTS.get(slug(self.treatment), self.treatment)
        return said


def _part(text: str, is_first: bool) -> tuple[str, object]:
    if slug(text) in TREATMENTS:
        return "treatment", text
    if slug(text) in _FAN:
        return "fan", True
    if is_first:
        return "house", text
    return ("places", int(text)) if _PLACES.fullmatch(text) else ("", None)


def option(label: str, role: str) -> str:
    """As it is typed in any shell."""
    pair = f"{label}={role}"
    return f"--point {pair}" if re.fullmatch(r"[\w.:=+-]+", pair) else f'--point "{pair}"'


def ways_to_assign(labels: Sequence[str], house: str | None) -> Message:
    """The whole options for each thing that some points may be."""
    own = house or "A"

    def options(*roles: str) -> str:
        return " ".join(map(option, labels, roles))

    count = range(len(labels))
    pairs = [own + str(at // 2 + 1) * (len(labels) > 2) + (":case", ":control")[at % 2] for at in count]
    return msg(
        "For rooms of their own, add {apart}; for case and control, {paired}; for the fans of one room, "
        "{fans}; for one room with one flow, {together}. A campaign file takes these under points.",
        apart=options(*(f"{own}{at + 1}" for at in count)),
        paired=options(*pairs),
        fans=options(*(f"{own}:fan" for _ in count)),
        together=options(*(own for _ in count)),
    )


def way_to_join(labels: Sequence[str], house: str | None) -> Message:
    """The same for points that do not each have a flow."""
    return msg(
        "For one room, add {together}. Rooms of their own each need a flow, and a --point with their name.",
        together=" ".join(option(each, house or "A") for each in labels),
    )
