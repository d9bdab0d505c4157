"""The server's limits on size, time and simultaneous jobs. docs/web.md lists them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from stalfactor.limits import MB, LimitError
from stalfactor.messages import Notice, notice

# Each kind of work has workers of its own, so that short work never waits for long work.
Kind: TypeAlias = Literal["pages", "checks", "documents"]


@dataclass(frozen=True)
class Allowances:
    """`workers` and `waiting` hold for each kind of work. A job may wait as long as it may run."""

    workers: int = 2
    waiting: int = 24
    page_seconds: float = 30
    check_seconds: float = 60
    document_seconds: float = 300
    request_bytes: int = 25 * MB
    files: int = 20
    fields: int = 10_000

    @property
    def seconds(self) -> dict[Kind, float]:
        """How long a job of each kind may run."""
        return {"pages": self.page_seconds, "checks": self.check_seconds, "documents": self.document_seconds}

    @property
    def too_much(self) -> Notice:
        """What a visitor is told who sends more."""
        return notice(
            "request_too_large",
            "This is more than the server takes at once: {size:g} MB in {files} files, and {fields:,} "
            "fields. Split it, or use the command line.",
            size=self.request_bytes / MB,
            files=self.files,
            fields=self.fields,
        )


def status_of(error: Exception) -> int:
    """The HTTP status for input that cannot be used."""
    return 413 if isinstance(error, LimitError) else 400


class RefusalError(Exception):
    """A request that is not carried out, with its HTTP status and the reason for the visitor."""

    def __init__(self, status: int, notice: Notice) -> None:
        super().__init__(status, notice)
        self.status, self.notice = status, notice
