"""Standard output and error that cannot stop a command, so that its files are still written."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

# The reader has left, as `head` does. Windows reports that as an invalid argument.
_UNWANTED = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)


class Guarded:
    """A stream that notes its first failure, and from then on drops what it is given."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._failure: OSError | None = None
        self.is_used = False

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)

    @property
    def loss(self) -> OSError | None:
        """Why output that was wanted has not arrived."""
        return self._failure if self._failure and self._failure.errno not in _UNWANTED else None

    @contextmanager
    def _noting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._failure = error
            # Python flushes the stream once more as it ends, which must not fail again.
            with suppress(OSError, ValueError):
                target, nowhere = self._stream.fileno(), os.open(os.devnull, os.O_WRONLY)
                os.dup2(nowhere, target)
                os.close(nowhere)

    def write(self, text: str) -> int:
        """Write, if that still works."""
        self.is_used |= bool(text)
        if not self._failure:
            with self._noting():
                self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        """Flush, if that still works."""
        if not self._failure:
            with self._noting():
                self._stream.flush()


@contextmanager
def guarded() -> Iterator[Guarded]:
    """Guard both streams, and give standard output. One that was closed from the start takes anything."""
    before = sys.stdout, sys.stderr
    with open(os.devnull, "w", encoding="utf-8") as nowhere:  # noqa: PTH123
        out, errors = (Guarded(stream or nowhere) for stream in before)
        sys.stdout, sys.stderr = out, errors
        try:
            yield out
        finally:
            sys.stdout, sys.stderr = before
