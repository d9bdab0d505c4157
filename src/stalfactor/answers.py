"""What every command answers with: typed figures, their JSON, and the messages on them."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, Protocol, TypeAlias

from stalfactor.messages import Notice

# Written, and never read back: whatever shows a figure takes it from the typed answer.
Json: TypeAlias = dict[str, object]
Kind: TypeAlias = Literal["error", "warning", "doubt", "remark", "reason"]


class Told(NamedTuple):
    """An entry of the JSON's `messages`. `row` is the index of the row, group or house that it is about."""

    kind: Kind
    notice: Notice
    row: int | None = None

    def plain(self) -> Json:
        """The JSON."""
        return {"kind": self.kind, "code": self.notice.code, "text": str(self.notice), "row": self.row}


class Answer(Protocol):
    """The outcome of a job or a command."""

    def plain(self) -> Json:
        """The JSON, apart from `format` and `messages`."""

    def messages(self) -> Iterable[Told]:
        """Every warning, doubt, remark and reason that the JSON has as text."""


def told(kind: Kind, notices: Iterable[Notice], row: int | None = None) -> list[Told]:
    """Some messages of one kind."""
    return [Told(kind, each, row) for each in notices]


def error_json(error: Notice) -> Json:
    """What a program gets in place of an answer."""
    return {"error": str(error), "messages": [Told("error", error).plain()]}
