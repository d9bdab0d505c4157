"""One analyser with several sampling points: which lines are of which room, and the inlet that they share."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from stalfactor.errors import InputError
from stalfactor.measurements import analyser_turns as turns
from stalfactor.measurements.measured_columns import PER_PLACE
from stalfactor.measurements.point_roles import Point, option, way_to_join, ways_to_assign
from stalfactor.measurements.screening import Mask
from stalfactor.measurements.timelines import Times, distinct
from stalfactor.messages import Message, Notice, joined, msg, notice
from stalfactor.plausible.range_checks import shown
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import FLOWS, GASES, room_name
from stalfactor.tables.columns import Table
from stalfactor.units import Array

Room: TypeAlias = tuple[dict[str, Any], Times]  # its names, and its lines in order of time
ROOM_KEYS = [f"{gas}_{unit}" for gas in GASES for unit in ("ppm", "mg_m3")]
_FLOWS = (*FLOWS, PER_PLACE)


@dataclass
class Analyser:
    """The column that tells a file's sampling points apart. `split` fills the fields that have defaults."""

    table: Table
    times: Times
    columns: dict[str, Array]
    header: str
    labels: dict[str, Mask]
    roles: dict[str, Point]  # by label, as far as they are known
    moved: dict[str, str] = field(default_factory=dict)  # for each new inlet column, the one it came from
    steps: Array | None = None  # the seconds that each line stands for, where rooms take turns
    question: Notice | None = None  # on points that were taken as rooms, for want of an answer
    merged: list[str] = field(default_factory=list)  # points that were taken as one room, likewise

    def _keys(self, wanted: Sequence[str]) -> list[str]:
        return [key for key in wanted if key in self.columns]

    def _among(self, lines: Times, labels: Sequence[str]) -> Times:
        return lines[np.any([self.labels[each][lines] for each in labels], axis=0)] if labels else lines[:0]

    def _inside(self, lines: Times) -> dict[str, Times]:
        """The lines of each point that lies in a room."""
        rooms = (each for each in self.labels if self.roles.get(each, Point()).is_room)
        return {each: own for each in rooms if (own := self._among(lines, [each])).size}

    def _mean(self, key: str, lines: Times) -> float:
        known = self.columns[key][lines][~np.isnan(self.columns[key][lines])]
        return float(known.mean()) if known.size else np.nan

    def flows_differ(self, lines: Times) -> bool:
        """Whether the points among some lines cannot all have one flow."""
        points = list(self._inside(lines).values())
        return any(turns.flows_differ(self.times, self.columns[key], points) for key in self._keys(_FLOWS))

    def _far_lowest(self, points: Mapping[str, Times]) -> str | None:
        """The point that reads so much lower than another that it may be the inlet."""
        key = self._keys(ROOM_KEYS)[0]
        means = {each: mean for each, own in points.items() if not np.isnan(mean := self._mean(key, own))}
        low = min(means, key=means.__getitem__, default=None)
        return low if low and max(means.values()) > thresholds().outlier_ratio * means[low] else None

    def _ask(self, points: Mapping[str, Times], house: str | None) -> Notice:
        keys = self._keys(_FLOWS)[:1] + self._keys(ROOM_KEYS)[:1]

        def means(own: Times) -> Iterator[object]:
            for key in keys:
                if not np.isnan(mean := self._mean(key, own)):
                    yield msg("{key} {mean:,g}", key=key, mean=shown(mean))

        return notice(
            "sampling_points_unassigned",
            "By '{header}' the points have flows of their own ({means}), and it is not said which is which "
            "room. So there is no factor. {ways}",
            header=self.header,
            means=joined(
                "; ", *(joined(": ", each, joined(", ", *means(own))) for each, own in points.items())
            ),
            ways=ways_to_assign(list(points), house),
        )

    def _guess(self, names: dict[str, Any], lines: Times) -> dict[str, dict[str, Any]]:
        """Points of which nothing is said are one room if they have one flow, and else each its own."""
        points, house = self._inside(lines), names.get("house")
        if len(points) < 2 or not self._keys(ROOM_KEYS):
            return dict.fromkeys(points, names)
        has_inlet = any(each.inlet for each in self.roles.values()) or "_inlet_" in "".join(self.columns)
        low, flows = self._far_lowest(points), [self.columns[key] for key in self._keys(_FLOWS)]
        apart = any(turns.have_own_flows(self.times, each, list(points.values())) for each in flows)
        has_flows = all(any(np.isfinite(each[own]).any() for each in flows) for own in points.values())
        ways = ways_to_assign(list(points), house) if has_flows else way_to_join(list(points), house)
        if low and not (apart and has_inlet):
            problem = notice(
                "sampling_points_far_apart",
                "by '{header}', point {point} reads far lower than another",
                header=self.header,
                point=low,
            )
            inlet = msg("If it is the inlet, add {option}.", option=option(low, "inlet"))
            other = msg("If not, give each point its room with --point, and the inlet in a column.")
            raise InputError(problem, ways if has_inlet else joined(" ", inlet, other))
        if apart:
            self.question = self._ask(points, house)
            house = house or self.table.path.stem
            return {
                each: names | {"house": f"{house:.200} ({self.header:.40} {each:.40})"} for each in points
            }
        self.merged += points
        text = notice(
            "sampling_points_averaged",
            "'{header}' seems to tell sampling points apart, but {points} are taken as one room. {remedy}",
            header=self.header,
            points=", ".join(points)[:100],
            remedy=ways,
        )
        self.table.tell(text, doubt=True)
        return dict.fromkeys(points, names)

    def _named(self, names: dict[str, Any], lines: Times) -> dict[str, dict[str, Any]]:
        """The names of the room of each point among some lines."""
        if not any(each.is_room for each in self.roles.values()):
            return self._guess(names, lines)
        points = self._inside(lines)
        if unsaid := [each for each in points if each not in self.roles]:
            raise InputError(
                notice(
                    "sampling_point_without_room",
                    "by '{header}', the room of point {points} is not said",
                    header=self.header,
                    points=", ".join(unsaid)[:100],
                ),
                msg(
                    "Give each its room, as {room}, or leave it out, as {out}. An inlet is {inlet}.",
                    room=option(unsaid[0], "B"),
                    out=option(unsaid[0], ""),
                    inlet=option(unsaid[0], "inlet"),
                ),
            )
        for each, own in points.items():
            if (places := self.roles[each].places) and "places" in self.columns:
                self.columns["places"][own] = places
        return {each: names | self.roles[each].names() for each in points}

    def _one_flow(self, lines: Times) -> None:
        """Give the points of one room its whole flow: the sum of those that are fans."""
        points = self._inside(lines)
        fans = {each: own for each, own in points.items() if self.roles.get(each, Point()).fan}
        for key in self._keys(_FLOWS) if fans else ():
            flows = np.array([turns.held(self.times, self.columns[key], own, lines) for own in fans.values()])
            self.columns[key][lines] = np.where((flows < 0).any(axis=0), flows.min(axis=0), flows.sum(axis=0))
        if fans and self._keys(_FLOWS):
            names = ", ".join(fans)
            self.table.tell(notice("fans_added_up", "The flows of the fans {fans} are added up.", fans=names))
        elif self.flows_differ(lines):
            text = notice(
                "flows_of_points_averaged",
                "The points {points} are one room, but their flows differ, and are averaged. If each is that "
                "of one fan, put :fan after its room, and they are added up.",
                points=", ".join(points)[:100],
            )
            self.table.tell(text, doubt=True)

    def _take_inlet(self, rooms: Sequence[tuple[Times, Times]]) -> None:
        """Give the inlet columns of its own, for each room's lines with the inlet lines that serve it."""
        for key in self._keys(ROOM_KEYS):
            values, new = self.columns[key], key.replace("_", "_inlet_", 1)
            self.columns[key], inlet = np.full(len(values), np.nan), np.full(len(values), np.nan)
            for lines, outside in rooms:
                points = list(self._inside(lines).values())
                within = np.concatenate(points)
                own = lines[np.isin(lines, outside)]  # none where rooms take turns
                self.columns[key][within], inlet[own] = values[within], values[own]
                self.columns[key][own] = turns.mean_held(self.times, values, points, own)
                inlet[within] = turns.held(self.times, values, outside, within)
            if new not in self.columns:
                self.columns[new], self.moved[new] = inlet, key

    def _tell(self, outside: Sequence[str], rooms: Sequence[Room]) -> None:
        def room(names: dict[str, Any], lines: Times) -> Message:
            name = room_name(names.get("house", self.table.path.stem), names.get("treatment", "case"))
            return joined(" → ", ", ".join(self._inside(lines)), name if len(rooms) > 1 else "")

        inside, inlet = joined("; ", *dict.fromkeys(room(*each) for each in rooms)), ", ".join(outside)
        if len(rooms) > 1:
            text = notice(
                "sampling_points_split",
                "By '{header}', the rooms are {rooms}.",
                header=self.header,
                rooms=inside,
            )
            self.table.tell(text.then(msg("The inlet is {inlet}.", inlet=inlet) if inlet else ""))
        elif inlet:
            text = notice(
                "sampling_points_split",
                "By '{header}', the inlet is {inlet} and the room is {room}.",
                header=self.header,
                inlet=inlet,
                room=inside,
            )
            self.table.tell(text)
        if unused := ", ".join(each for each, role in self.roles.items() if role.unused):
            self.table.tell(notice("sampling_points_unused", "Points left out: {points}.", points=unused))

    def _locate(self, rooms: Sequence[Room]) -> None:
        """Houses that the analyser visits on the same days lie at one location."""
        named = [(names, lines) for names, lines in rooms if "house" in names]
        for names, lines in named:
            near = {other["house"] for other, own in named if turns.share_days(self.times, lines, own)}
            if len(near) > 1:
                names["location"] = min(near)

    def _parts(self, names: dict[str, Any], lines: Times) -> list[Room]:
        """The rooms among some lines, each with the lines of its own points."""
        by_room: dict[tuple[tuple[str, Any], ...], list[str]] = defaultdict(list)
        for label, own in self._named(names, lines).items():
            by_room[tuple(sorted(own.items()))].append(label)
        parts = [(dict(key), self._among(lines, labels)) for key, labels in by_room.items()]
        self._locate(parts)
        return parts

    def split(self, rooms: Sequence[Room]) -> list[Room]:
        """The rooms of the file, from those that its other columns tell apart.

        A room that has the analyser to itself keeps the inlet's lines, whose flow is still its own.
        """
        outside = [each for each, role in self.roles.items() if role.inlet]
        every = np.concatenate([lines for _, lines in rooms])
        shared, steps = self._among(every, outside), np.zeros(len(self.times))
        has_unused = any(role.unused for role in self.roles.values())
        found: list[tuple[Room, Times]] = []  # each with the lines of its inlet
        for names, lines in rooms:
            parts, inlet = self._parts(names, lines), self._among(lines, outside)
            borrows = bool(shared.size and not inlet.size)
            if len(parts) == 1 and not (has_unused or borrows or self.flows_differ(lines)):
                parts = [(parts[0][0], lines)]
            elif parts:
                self.steps = steps
            for room, own in parts:
                self._one_flow(own)
                steps[own] = turns.steps_of(
                    self.times[own], distinct(self.times[every if borrows else lines])
                )
                found.append(((room, own), shared if borrows else inlet))
        if not found:
            raise InputError(
                notice("no_room_among_points", "by '{header}', no line is of a room", header=self.header),
                msg("Give some point its room, as {option}.", option=option(next(iter(self.labels)), "A")),
            )
        if outside:
            self._take_inlet([(own, inlet) for (_, own), inlet in found])
            self._locate([room for room, inlet in found if inlet is shared])
        self._tell(outside, [room for room, _ in found])
        return [room for room, _ in found]
