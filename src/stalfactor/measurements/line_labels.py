"""Columns that say what a line of a log is: of which fan or sampling point, and in which state."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from stalfactor.errors import InputError
from stalfactor.measurements.screening import Mask
from stalfactor.measurements.timelines import Times
from stalfactor.messages import msg, notice
from stalfactor.plausible.ranges import thresholds
from stalfactor.schemas.campaign import FLOWS, GASES
from stalfactor.tables.cells import Cell, as_text, is_missing, slug
from stalfactor.tables.columns import Table
from stalfactor.units import PERCENT, Array

_FAN = re.compile(
    r"(?:fan|(?:meet)?ventilator|(?:meet)?waaier|koker|chimney|duct)(?:_?(?:id|nr|no|n\w+er|name|naam))?"
)
POINT_HEADER = re.compile(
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
_SAMPLE = 5_000  # lines


def labels_of(store: list[Cell]) -> dict[str, Mask]:
    """The labels of a column, each with its lines."""
    texts = {cell: "" if is_missing(cell) else as_text(cell) for cell in dict.fromkeys(store)}
    numbers = {text: at for at, text in enumerate(dict.fromkeys(texts.values()))}
    own = np.array([numbers[texts[cell]] for cell in store])
    return {text: own == at for text, at in list(numbers.items())[: 4 * _MOST_LABELS]}


def few_labels(store: list[Cell]) -> dict[str, Mask]:
    """The same for a column that may as well hold measurements or a switch, and then has none."""
    start = set(store[:_SAMPLE])
    is_switch = (
        _SWITCH.intersection(slug(as_text(cell)) for cell in start) if len(start) <= _MOST_LABELS else True
    )
    return {} if is_switch or len(set(store)) not in range(2, _MOST_LABELS + 1) else labels_of(store)


def labelled(
    stores: dict[str, list[Cell]], *patterns: re.Pattern[str]
) -> Iterator[tuple[str, dict[str, Mask]]]:
    """The columns with such a header and several labels."""
    for header, store in stores.items():
        if any(pattern.search(slug(header)) for pattern in patterns) and len(labels := labels_of(store)) > 1:
            yield header, labels


def same(label: str, given: str) -> bool:
    """Whether the user means a label. An analyser may write valve 2 as 2.0000E+00."""
    try:
        return float(label) == float(given)
    except ValueError:
        return slug(label) == slug(given)


def is_sample(label: str, named: Iterable[str] = ()) -> bool:
    """Whether a label is no calibration or fault. A point that the user has named never is."""
    return bool(label) and (not _NO_SAMPLE.fullmatch(slug(label)) or any(same(label, each) for each in named))


def fans(table: Table, times: Times, room: Times) -> tuple[str, list[str]] | None:
    """The header and the labels of a column that names fans. Unlike speeds, they come in turn."""
    for header, labels in labelled(table.others, _FAN):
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


def leave_out_states(
    table: Table, columns: dict[str, Array], points: Iterable[str]
) -> list[tuple[str, Mask]]:
    """Empty the values of lines marked as a calibration or a fault. Gives the keys with those lines."""
    keys = [key for key in columns if key.startswith(GASES)] or [key for key in FLOWS if key in columns]
    emptied = []
    for header, labels in labelled(table.others, _STATE, _WORDS, POINT_HEADER) if keys else ():
        marks = [text for text in labels if text and not is_sample(text, points)]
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
