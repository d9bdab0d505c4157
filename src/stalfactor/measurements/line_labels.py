"""Columns that say what a line of a log is: of which fan or sampling point, and in which state."""

import re
from collections.abc import Iterator

import numpy as np

from stalfactor.errors import InputError, suggest
from stalfactor.measurements.instrument_headers import INLET
from stalfactor.measurements.screening import Mask
from stalfactor.measurements.timelines import Timeline, Times
from stalfactor.messages import msg, notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import FLOWS, GASES
from stalfactor.tables.cells import as_text, is_missing, slug
from stalfactor.tables.columns import Table
from stalfactor.units import PERCENT, Array

_FAN = re.compile(
    r"(?:fan|(?:meet)?ventilator|(?:meet)?waaier|koker|chimney|duct)(?:_?(?:id|nr|no|n\w+er|name|naam))?"
)
_POINT = re.compile(
    r"valve|solenoid|mpv|channel|kanaal|klep|meetpunt|monsterpunt|sampl\w*_(?:point|line|location)|"
    r"^(?:port|point|location|position|inlet|room|afdeling)(?:_(?:id|nr|no|number))?$"
)
_STATE = re.compile(r"status|flag|vlag|alarm|error|quality|kwaliteit|valid|geldig|^q[ac]$")
_WORDS = re.compile(r"mode|modus|state|toestand|remark|comment|opmerking|event|note")
_NO_SAMPLE = re.compile(
    r"(?:cal|[ck]alib\w*|span|zero|nul|ijk\w*|test)(?:_?(?:gas|air|lucht|check))?|purge|flush\w*|spoel\w*|"
    r"warm_?(?:ing_)?up|opwarm\w*|maint\w*|onderhoud|service|err(?:or)?|fault|fail\w*|fout|storing|defect|"
    r"invalid|ongeldig|bad"
)
_SWITCH = {"on", "off", "aan", "uit", "true", "false"}
_MOST_LABELS = 32
_IN_TURN = 0.8  # of the lines
_ROOM_KEYS = [f"{gas}_{unit}" for gas in GASES for unit in ("ppm", "mg_m3")]


def _labelled(table: Table, *patterns: re.Pattern[str]) -> Iterator[tuple[str, dict[str, Mask]]]:
    """The unused columns with such a header and a few different labels, each with its lines."""
    for header, store in table.others.items():
        if any(pattern.search(slug(header)) for pattern in patterns):
            texts = {cell: "" if is_missing(cell) else as_text(cell) for cell in dict.fromkeys(store)}
            numbers = {text: at for at, text in enumerate(dict.fromkeys(texts.values()))}
            if len(numbers) > 1:
                own = np.array([numbers[texts[cell]] for cell in store])
                yield header, {text: own == at for text, at in list(numbers.items())[: 4 * _MOST_LABELS]}


def fans(table: Table, times: Times, room: Times) -> tuple[str, list[str]] | None:
    """The header and the labels of a column that names fans. Unlike speeds, they come in turn."""
    for header, labels in _labelled(table, _FAN):
        if _FAN.fullmatch(slug(header)):
            names = list(labels)
            own = np.argmax(list(labels.values()), axis=0)
            by_time = own[room[np.argsort(times[room], kind="stable")]]
            turn = len({names[at] for at in set(by_time.tolist())} - {""})
            side_by_side = (
                len(room) > turn > 1
                and turn <= _MOST_LABELS
                and all(
                    each.mean() > _IN_TURN
                    for each in (np.diff(by_time) != 0, by_time[turn:] == by_time[:-turn])
                )
            )
            if side_by_side and not _SWITCH.intersection(map(slug, names)):
                error = InputError(
                    notice("line_without_fan", "the fan is not named"), msg("Give one, or remove the line.")
                )
                for index in np.flatnonzero(labels.get("", False)).tolist():
                    table.fail(index, error, header)
                return header, [names[at] for at in own]
    return None


def leave_out_states(table: Table, columns: dict[str, Array]) -> list[tuple[str, Mask]]:
    """Empty the values of lines marked as a calibration or a fault. Gives the keys with those lines."""
    keys = [key for key in columns if key.startswith(GASES)] or [key for key in FLOWS if key in columns]
    emptied = []
    for header, labels in _labelled(table, _STATE, _WORDS, _POINT) if keys else ():
        marks = [text for text in labels if _NO_SAMPLE.fullmatch(slug(text))]
        if marks:
            lines = np.any([labels[text] for text in marks], axis=0)
            for key in keys:
                columns[key] = np.where(lines, np.nan, columns[key])
                emptied.append((key, lines))
            text = notice(
                "marked_lines_dropped",
                "'{header}' says {marks}, so these lines count as missing.",
                header=header,
                marks=", ".join(marks),
            )
            table.tell(text, np.array(table.lines)[lines].tolist(), doubt=True)
        if _STATE.search(slug(header)):
            _tell_other_states(table, header, labels, columns[keys[0]])
    return emptied


def _tell_other_states(table: Table, header: str, labels: dict[str, Mask], values: Array) -> None:
    usual, known = max(labels.values(), key=np.count_nonzero), ~np.isnan(values)
    if (usual & known).any():
        mean = values[usual & known].mean()
        if abs(values[known].mean() - mean) > abs(mean) * thresholds().spikes / PERCENT:
            text = notice(
                "unusual_status_kept",
                "'{header}' is not as usual here, and the values differ from the others. They are kept; if "
                "they are faults, empty those cells.",
                header=header,
            )
            table.tell(text, np.array(table.lines)[~usual & known].tolist(), doubt=True)


def _held(times: Times, values: Array, own: Mask, others: Mask) -> Array:
    """A point's values, with the nearest of them on the lines at which the analyser was elsewhere."""
    known = np.flatnonzero(own & ~np.isnan(values))
    known, held = known[np.argsort(times[known], kind="stable")], np.where(own, values, np.nan)
    if known.size:
        reach = np.full(known.size, 2.0 * thresholds().point_held)
        wanted = Timeline(times[others], values[others], np.zeros(others.sum()))
        held[others] = Timeline(times[known], values[known], reach).at(wanted)
    return held


def split_points(
    table: Table, times: Times, columns: dict[str, Array], rooms: list[Times], inlet: str | None
) -> tuple[str, dict[str, str]]:
    """Move the lines of an analyser's inlet point to columns of their own.

    Gives the header of the points, and for each new key the one that it came from.
    """
    keys = [key for key in _ROOM_KEYS if key in columns]
    for header, labels in _labelled(table, _POINT) if keys else ():
        points = [text for text in labels if text and not _NO_SAMPLE.fullmatch(slug(text))]
        if inlet is None:
            outside = [text for text in points if re.search(rf"(?<![^_])(?:{INLET})(?![^_])", slug(text))]
        elif not (outside := [text for text in points if _same(text, inlet)]):
            raise InputError(
                notice(
                    "inlet_point_unknown", "'{header}' has no point '{point}'", header=header, point=inlet
                ),
                suggest(inlet, points),
            )
        inside = [text for text in points if text not in outside]
        if len(inside) > 1:
            _tell_mixed(table, header, {text: labels[text] for text in inside}, columns[keys[0]], rooms)
        moved = {key.replace("_", "_inlet_", 1): key for key in keys}
        if not outside or not inside or moved.keys() & columns.keys():
            if outside and inside:
                _tell_mixed(table, header, {text: labels[text] for text in points}, columns[keys[0]], rooms)
            continue
        out, within = (np.any([labels[text] for text in side], axis=0) for side in (outside, inside))
        for new, key in moved.items():
            values = columns[key]
            columns[new], columns[key] = _held(times, values, out, within), np.full(len(values), np.nan)
            for room in rooms:
                columns[key][room] = _held(times[room], values[room], within[room], out[room])
        text = notice(
            "sampling_points_split",
            "By '{header}', the inlet is {inlet} and the room is {room}.",
            header=header,
            inlet=", ".join(outside),
            room=", ".join(inside),
        )
        table.tell(text)
        return header, moved
    return "", {}


def _same(label: str, given: str) -> bool:
    """An analyser may write valve 2 as 2.0000E+00."""
    try:
        return float(label) == float(given)
    except ValueError:
        return slug(label) == slug(given)


def _tell_mixed(
    table: Table, header: str, points: dict[str, Mask], values: Array, rooms: list[Times]
) -> None:
    """Points of one room may be averaged; those that are far apart are not of one room."""
    for room in rooms:
        own = {text: values[room][lines[room] & ~np.isnan(values[room])] for text, lines in points.items()}
        means = {text: each.mean() for text, each in own.items() if each.size}
        if len(means) < 2:
            continue
        remedy = msg("Name the inlet with --inlet-point, or map this column to house.")
        low = min(means, key=means.__getitem__)
        if max(means.values()) > thresholds().outlier_ratio * means[low]:
            problem = notice(
                "sampling_points_far_apart",
                "by '{header}', point {point} reads far lower than another",
                header=header,
                point=low,
            )
            raise InputError(problem, remedy)
        text = notice(
            "sampling_points_averaged",
            "'{header}' seems to tell sampling points apart, but {points} are taken as one room. {remedy}",
            header=header,
            points=", ".join(means)[:100],
            remedy=remedy,
        )
        table.tell(text, doubt=True)
        return
