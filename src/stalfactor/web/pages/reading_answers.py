"""What an officer said about the reading of the files: answers to questions, and corrections.

One JSON object in the form holds it all, by the mark of a file and the id of a subject. A control on the page
is named `PLACE.MARK.ID`, with `.KEY` added for an answer that takes a value, and changes that object.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from stalfactor.applications.questions import FOR_THESE_LINES
from stalfactor.web.exchange import Visit

NONE = "-"  # takes an answer back
_PLACES = ("asked.", "list.asked.", "cell.", "list.cell.")  # among the questions, and in the sheet

Said = dict[str, str]  # by `MARK.ID`


def _stored(text: str) -> Said:
    with suppress(ValueError, RecursionError):
        if isinstance(found := json.loads(text), dict):
            return {name: answer for name, answer in found.items() if isinstance(answer, str)}
    return {}


def _controls(visit: Visit) -> Iterator[tuple[str, str]]:
    """Each subject with the answer that one of its controls shows. A button can answer for several."""
    for place in _PLACES:
        for name, text in visit.under(place).items():
            mark, _, rest = name.partition(".")
            subject, _, key = rest.partition(".")
            yield f"{mark}.{subject}", f"{key}:{text}" if key else text
    subjects, _, answer = visit.get("say").partition("=")
    yield from ((name, answer) for name in subjects.split())


@dataclass(frozen=True)
class Answers:
    """`saved` comes from readings among the files. `earlier` is what the form held, and `fresh` is new."""

    saved: Said
    earlier: Said
    fresh: Said

    @classmethod
    def of(cls, visit: Visit, saved: Said) -> "Answers":
        """From a form."""
        earlier = _stored(visit.get("reading"))
        held = saved | earlier
        return cls(
            saved, earlier, {name: each for name, each in _controls(visit) if each != held.get(name, NONE)}
        )

    def passed_on(self, old: str, new: str) -> "Answers":
        """With what was said about one file also for its new version, by their marks."""
        said = self.earlier | self.fresh
        own = {
            f"{new}{name.removeprefix(old)}": each
            for name, each in said.items()
            if name.startswith(f"{old}.") and each.partition(":")[0] not in FOR_THESE_LINES
        }
        return Answers(self.saved, said, own)

    def unhandled(self, mark: str) -> "Answers":
        """With the text about one file open again for which the officer said to have corrected its lines."""
        back = {f"{mark}.{key}": NONE for key, each in self.about(mark).items() if each == "handled"}
        return Answers(self.saved, self.earlier, self.fresh | back)

    @property
    def stored(self) -> str:
        """What the next form holds."""
        said = self.earlier | self.fresh
        own = {name: answer for name, answer in said.items() if answer != NONE or name in self.saved}
        return json.dumps(own, sort_keys=True) if own else ""

    def about(self, mark: str) -> dict[str, str]:
        """The answers that hold for one file, by the ids of their subjects."""
        return {
            name.removeprefix(f"{mark}."): answer
            for name, answer in (self.saved | self.earlier | self.fresh).items()
            if name.startswith(f"{mark}.") and answer != NONE
        }
