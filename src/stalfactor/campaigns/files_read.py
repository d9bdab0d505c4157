"""How the files of a campaign or of TAN records were read, as their answers give it."""

from collections.abc import Sequence
from typing import Literal

from stalfactor.answers import Json
from stalfactor.messages import Notice
from stalfactor.schemas.reading import Reading


def remarks_on(reading: Reading, weight: Literal["note", "doubt"]) -> list[Notice]:
    """The notes or the doubts on a file."""
    return [remark.text.notice() for remark in reading.remarks if remark.weight == weight]


def notes(readings: Sequence[Reading]) -> list[Notice]:
    """The notes on all files."""
    return [note for each in readings for note in remarks_on(each, "note")]


def ignored(readings: Sequence[Reading]) -> list[str]:
    """The headers that were not used."""
    return list(dict.fromkeys(header for each in readings for header in each.ignored))


def as_read(readings: Sequence[Reading]) -> Json:
    """The JSON of the columns that were used and ignored: for all files together, and for each."""
    return {
        "columns": {
            "used": {key: header for each in readings for key, header in each.used.items()},
            "ignored": ignored(readings),
        },
        "files": [
            each.model_dump(include={"file", "used", "ignored"})
            | {"notes": [str(note) for note in remarks_on(each, "note")]}
            for each in readings
        ],
    }
