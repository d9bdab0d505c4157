"""A worker process: it takes one job after another on standard input, until that is closed."""

import logging
import os
import pickle
import sys
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path
from pkgutil import resolve_name


def _outcome(task: str, arguments: tuple[object, ...]) -> tuple[bool, object]:
    try:
        work: Callable[..., object] = resolve_name(task)
        return True, work(*arguments)
    except Exception as error:
        # Only the place goes to the log: the error's own words may quote an application.
        frames = traceback.extract_tb(error.__traceback__)
        route = " > ".join(f"{Path(each.filename).name}:{each.lineno}" for each in frames)
        return False, f"{type(error).__name__} at {route}"


def serve() -> None:
    """Answer each job with whether it was done, and its result or else where it failed."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints is no answer
    logging.disable()  # a library's complaint may quote an upload
    warnings.simplefilter("ignore")
    try:
        while True:
            pickle.dump(_outcome(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
    except (EOFError, OSError, pickle.UnpicklingError):
        os._exit(0)
