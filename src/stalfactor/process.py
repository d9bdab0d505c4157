"""What the command does with a process of its own, and a program that imports stalfactor is spared."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

INTERRUPTED = 130
# True in the command's main thread alone, so not in a script, a test or a request to the web page.
IS_OWN = ContextVar("is_own", default=False)
# Set while a second process waits for a PDF. Given a function and its arguments it starts that call there,
# and returns a function that waits for the answer, which is None if anything went wrong.
ELSEWHERE: ContextVar[Callable[..., Callable[[], Any]] | None] = ContextVar("elsewhere", default=None)


def run(command: Callable[[], None]) -> None:
    """Run a command that Ctrl-C ends without a traceback.

    A library that is interrupted while it loads may turn that into an error of its own, or lose it.
    """
    interrupted = threading.Event()

    def interrupt(*_: Any) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    def lost(unraisable: Any) -> None:
        if unraisable.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main).start()
        elif not interrupted.is_set():
            sys.__unraisablehook__(unraisable)

    IS_OWN.set(True)
    sys.unraisablehook = lost
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        try:
            command()
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
    except (Exception, KeyboardInterrupt):
        if not interrupted.is_set():
            raise
        raise SystemExit(INTERRUPTED) from None
