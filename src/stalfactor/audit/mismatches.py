"""What a verification finds, and what that means for the figures and for the pages."""

import enum
from typing import NamedTuple

from stalfactor.messages import Message, joined, msg

_LONGEST_QUOTE = 120


class Doubt(enum.Flag):
    """What a finding speaks against. A remark speaks against nothing."""

    NONE = 0
    FIGURES = enum.auto()
    PAGES = enum.auto()
    BOTH = FIGURES | PAGES


class Finding(NamedTuple):
    """Something that differs, or that a reader should know."""

    doubt: Doubt
    what: Message | str

    def at(self, place: Message | str) -> "Finding":
        """The same, named after its file or page."""
        return Finding(self.doubt, joined(": ", place, self.what))


def quoted(text: str) -> Message | str:
    """The start of a text in quotes; nothing if there is no text."""
    text = " ".join(text.split())
    return msg("'{text}'", text=text[:_LONGEST_QUOTE] + "…" * (len(text) > _LONGEST_QUOTE)) if text else ""
