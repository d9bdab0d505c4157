"""What a verification finds, and what that means for the figures and for the pages."""

import enum
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from stalfactor.answers import Json, Told, told
from stalfactor.audit.figure_names import is_known
from stalfactor.messages import Message, Notice, msg, notice
from stalfactor.paths import Path
from stalfactor.version import __version__

_LONGEST_QUOTE = 120


class Doubt(enum.Flag):
    """What a finding speaks against. A remark speaks against nothing."""

    NONE = 0
    FIGURES = enum.auto()
    PAGES = enum.auto()
    BOTH = FIGURES | PAGES


class Finding(NamedTuple):
    """Something that differs, or that a reader should know. Where `what` names keys, `said` is for people."""

    doubt: Doubt
    what: Notice
    said: Notice | None = None
    misprinted: tuple[Path, ...] = ()  # the figures that a page shows otherwise
    stored: Path | None = None  # the figure that a JSON file holds otherwise

    def at(self, place: Message | str) -> "Finding":
        """The same, named after its file or page."""
        return self._replace(what=self.what.at(place), said=self.said and self.said.at(place))


@dataclass(frozen=True)
class Verification:
    """The answer of `verify`. `superseded` is what today's rules answer differently."""

    findings: list[Finding]
    superseded: list[Notice]
    files: list[str]
    pages: int
    written_by: str
    verified_by: str = __version__
    printed_on: Mapping[Path, int] = field(default_factory=dict)  # a page that shows each figure

    @property
    def mismatches(self) -> list[Notice]:
        """What differs."""
        return [each.what for each in self.findings if each.doubt]

    @property
    def explained(self) -> list[Notice]:
        """What differs, for people: each figure once, by its name and its page. Those without are counted."""
        misprinted = {path for each in self.findings for path in each.misprinted}
        found, unnamed = [], 0
        for each in self.findings:
            if not each.doubt or each.stored in misprinted:
                continue
            page = self.printed_on.get(each.stored or ())
            if each.stored is not None and not (page or is_known(each.stored)):
                unnamed += 1
            else:
                shown = msg("(printed on page {number})", number=page) if page else ""
                found.append((each.said or each.what).then(shown))
        others = notice(
            "stored_figure_differs",
            "Number of further stored values that differ from the recomputed ones: {count}. The JSON lists "
            "them under 'mismatches'.",
            count=unnamed,
        )
        return found + [others] * bool(unnamed)

    @property
    def remarks(self) -> list[Notice]:
        """What is worth knowing, and is no difference."""
        return [each.what for each in self.findings if not each.doubt]

    @property
    def figures_ok(self) -> bool:
        """Whether the stored and the printed figures are the recomputed ones."""
        return not any(Doubt.FIGURES in each.doubt for each in self.findings)

    @property
    def pages_ok(self) -> bool:
        """Whether pages and files are as they were written."""
        return not any(Doubt.PAGES in each.doubt for each in self.findings)

    @property
    def ok(self) -> bool:
        """Whether nothing differs."""
        return not self.mismatches

    def plain(self) -> Json:
        """The JSON."""
        return {
            "ok": self.ok,
            "figures_ok": self.figures_ok,
            "pages_ok": self.pages_ok,
            "mismatches": list(map(str, self.mismatches)),
            "explained": list(map(str, self.explained)),
            "remarks": list(map(str, self.remarks)),
            "superseded": list(map(str, self.superseded)),
            "files": self.files,
            "pages": self.pages,
            "written_by": self.written_by,
            "verified_by": self.verified_by,
        }

    def messages(self) -> list[Told]:
        """The mismatches as errors, and the rest as remarks."""
        return told("error", self.mismatches) + told("remark", [*self.remarks, *self.superseded])


def quoting(what: Notice, text: str) -> Notice:
    """A finding, followed by the start of the text that it is about."""
    return what.then(quoted(text), separator=": ")


def quoted(text: str) -> Message | str:
    """The start of a text in quotes; nothing if there is no text."""
    text = " ".join(text.split())
    return msg("'{text}'", text=text[:_LONGEST_QUOTE] + "…" * (len(text) > _LONGEST_QUOTE)) if text else ""
