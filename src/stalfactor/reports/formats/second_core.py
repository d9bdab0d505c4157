"""Typesetting in a second process, while this one draws the charts. Until then it takes other work.

Only the command itself does so, and never a program that imports stalfactor. The process is a fresh
interpreter, so it works alike on every system. It runs the same `Typesetter`, and whatever goes wrong with
it, the work is done in this process instead.
"""

import contextlib
import functools
import gc
import importlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from typing import Any

from stalfactor.process import ELSEWHERE, IS_OWN
from stalfactor.reports.formats.typesetting import Enclosures, Typesetter, rehearse

# The same modules as here, and none from the working folder.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from stalfactor.reports.formats.second_core import serve; serve()"
)


class Remote(Typesetter):
    """A typesetter whose `lay_out` returns at once."""

    def __init__(self, modules: Sequence[str]) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *modules],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._awaited: Callable[[], Any] = lambda: None
        self._sender = ThreadPoolExecutor(1)  # a full pipe must not hold this process up
        self._send(sys.path)

    def _send(self, request: Any) -> None:
        self._sender.submit(self._pipe, pickle.dumps(request))

    def _pipe(self, request: bytes) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):  # it has ended, which `_answer` finds out
            self.process.stdin.write(request)
            self.process.stdin.flush()

    def _answer(self) -> Any:
        assert self.process.stdout
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            return pickle.load(self.process.stdout)
        return None

    def call(self, function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
        """Start a call there. The function that is returned waits for its answer, or None if it failed."""
        self._awaited()  # an unread answer would fill the pipe, and halt both processes
        self._send((function, arguments))
        self._awaited = functools.cache(self._answer)
        return self._awaited

    def lay_out(self, html: str, sizes: dict[str, tuple[float, float]]) -> None:
        """Hand over the HTML."""
        self._request = (html, sizes)
        self._awaited()
        self._send((None, self._request))

    def write(self, pictures: dict[str, bytes], enclosures: Enclosures) -> tuple[bytes, set[int]]:
        """Hand over the rest, and wait for the PDF."""
        self._send((pictures, enclosures))
        if written := self._answer():
            return written
        super().lay_out(*self._request)
        return super().write(pictures, enclosures)

    def close(self) -> None:
        """End the process, whatever it is doing."""
        self.process.kill()
        self._sender.shutdown(cancel_futures=True)
        with contextlib.suppress(OSError):
            self.process.__exit__(None, None, None)


_READY: ContextVar[list[Remote]] = ContextVar("ready")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextlib.contextmanager
def standing_by(wanted: bool = True, modules: Sequence[str] = ()) -> Iterator[None]:
    """Have a process ready for the next PDF, if there is a core for it and none is ready yet.

    With `modules` to load there, it also takes calls until the PDF is due.
    """
    if _READY.get(None):
        yield
        return
    started = []
    if wanted and IS_OWN.get() and _cores() > 1 and sys.executable and not getattr(sys, "frozen", False):
        with contextlib.suppress(OSError):
            started.append(Remote(modules))
    token = _READY.set(started.copy())
    helping = ELSEWHERE.set(started[0].call if started and modules else None)
    try:
        yield
    finally:
        ELSEWHERE.reset(helping)
        _READY.reset(token)
        for each in started:
            each.close()


def typesetter() -> Typesetter:
    """The one that is standing by, or else one in this process."""
    ready = _READY.get([])
    ELSEWHERE.set(None)
    return ready.pop() if ready else Typesetter()


def serve() -> None:
    """The second process: answer any calls, and make one PDF."""
    gc.disable()
    requests, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr

    def answer(value: Any) -> None:
        pickle.dump(value, answers)
        answers.flush()

    for module in sys.argv[1:]:
        importlib.import_module(module)
    rehearse()
    function, arguments = pickle.load(requests)
    while function:
        answer(function(*arguments))
        function, arguments = pickle.load(requests)
    own = Typesetter()
    own.lay_out(*arguments)
    answer(own.write(*pickle.load(requests)))
    os._exit(0)
