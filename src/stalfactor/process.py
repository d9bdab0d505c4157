"""Running the command so that Ctrl-C ends it cleanly."""

import _thread
import signal
import sys
import threading
from collections.abc import Callable

INTERRUPTED = 130


def run(command: Callable[[], None]) -> None:
    """Run a command that Ctrl-C ends without a traceback.

    A library that is interrupted while it loads may turn that into an error of its own, or lose it.
    """
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    def lost(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main).start()
        elif not interrupted.is_set():
            sys.__unraisablehook__(unraisable)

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
