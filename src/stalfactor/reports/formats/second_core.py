"""Typesetting in a second process, while this one draws the charts.

Only the command itself does so, and never a program that imports stalfactor. The process is a fresh
interpreter, so it works alike on every system. It runs the same `Typesetter`, and whatever goes wrong with
it, the work is done in this process instead.
"""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from stalfactor.process import IS_OWN
from stalfactor.reports.formats.typesetting import Enclosures, Typesetter, library

# The same modules as here, and none from the working folder.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from stalfactor.reports.formats.second_core import serve; serve()"
)


class Remote(Typesetter):
    """A typesetter whose `lay_out` returns at once."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._send(sys.path)

    def _send(self, request: Any) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):  # it has ended, which `write` finds out
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()

    def lay_out(self, html: str, sizes: dict[str, tuple[float, float]]) -> None:
        """Hand over the HTML."""
        self._request = (html, sizes)
        self._send(self._request)

    def write(self, pictures: dict[str, bytes], enclosures: Enclosures) -> tuple[bytes, set[int]]:
        """Hand over the rest, and wait for the PDF."""
        assert self.process.stdout
        self._send((pictures, enclosures))
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            return pickle.load(self.process.stdout)
        super().lay_out(*self._request)
        return super().write(pictures, enclosures)

    def close(self) -> None:
        """End the process, whatever it is doing."""
        self.process.kill()
        with contextlib.suppress(OSError):
            self.process.__exit__(None, None, None)


_READY: ContextVar[list[Remote]] = ContextVar("ready")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def standing_by(wanted: bool = True) -> Iterator[None]:
    """Have a process ready for the next PDF, if there is a core for it and none is ready yet."""
    if _READY.get(None):
        yield
        return
    started = []
    if wanted and IS_OWN.get() and _cores() > 1 and sys.executable and not getattr(sys, "frozen", False):
        with contextlib.suppress(OSError):
            started.append(Remote())
    token = _READY.set(started.copy())
    try:
        yield
    finally:
        _READY.reset(token)
        for each in started:
            each.close()


def typesetter() -> Typesetter:
    """The one that is standing by, or else one in this process."""
    ready = _READY.get([])
    return ready.pop() if ready else Typesetter()


def serve() -> None:
    """The second process: make one PDF."""
    gc.disable()
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    library().HTML(string="<p>0</p>").render()  # finds the system's fonts while there is time
    own = Typesetter()
    own.lay_out(*pickle.load(sys.stdin.buffer))
    pickle.dump(own.write(*pickle.load(sys.stdin.buffer)), answers)
    answers.flush()
    os._exit(0)
