"""Worker processes with a bounded queue. One that dies or overruns its time is replaced.

A worker is a fresh interpreter, so that it starts alike on every system.
"""

import contextlib
import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from stalfactor.messages import notice
from stalfactor.web.allowances import RefusalError

_LOG = logging.getLogger(__name__)
# The same modules as here, and none from the working folder.
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer);"
    "from stalfactor.web.worker_process import serve; serve()"
)
_GLANCE_S = 0.2
_WORTH_STOPPING_S = 3  # a job whose visitor has left is finished if that is quicker than a new worker
_BUSY = notice("server_busy", "The server is busy with other work. Try again in a minute.")
FAILED = notice(
    "worker_failed",
    "The calculation stopped unexpectedly, so there is no result. Try again; if it happens again, report "
    "it with your files.",
)


class Worker:
    """One process. It has a process group of its own, so that Ctrl-C reaches only the server."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", "PYDANTIC_DISABLE_PLUGINS": "__all__", **os.environ},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._send(sys.path)

    def _send(self, data: object) -> None:
        assert self.process.stdin
        with contextlib.suppress(OSError):  # it has ended, which reading finds out
            pickle.dump(data, self.process.stdin)
            self.process.stdin.flush()

    def do(self, task: str, arguments: tuple[object, ...]) -> tuple[bool, Any]:
        """Whether a task was done, and its result or else what went wrong."""
        assert self.process.stdout
        self._send((task, arguments))
        try:
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.end()
            return False, f"the worker ended with status {self.process.returncode}"

    @property
    def is_alive(self) -> bool:
        """Whether it can take a job."""
        return self.process.poll() is None

    def end(self) -> None:
        """End the process, whatever it is doing."""
        self.process.kill()
        self.process.wait()

    def close(self) -> None:
        """End it, and close its pipes."""
        self.end()
        with contextlib.suppress(OSError):
            self.process.__exit__(None, None, None)


@dataclass
class _Job:
    task: str
    arguments: tuple[object, ...]
    since: float = field(default_factory=time.monotonic)  # of its waiting, and then of its running
    worker: Worker | None = None
    outcome: tuple[bool, Any] = (False, "")
    dropped: bool = False
    done: threading.Event = field(default_factory=threading.Event)
    lock: threading.Lock = field(default_factory=threading.Lock)

    def run_on(self, worker: Worker) -> None:
        with self.lock:
            if self.dropped:
                return
            self.worker, self.since = worker, time.monotonic()
        self.outcome = worker.do(self.task, self.arguments)
        with self.lock:
            self.done.set()

    def drop(self) -> None:
        with self.lock:
            self.dropped, self.arguments = True, ()
            if self.worker and not self.done.is_set():
                self.worker.end()


class Lane:
    """The workers for one kind of work, and those who wait for them.

    A new worker does the task `first` before any other, while it holds `starting`.
    """

    def __init__(self, first: str, places: int, seconds: float, starting: threading.Semaphore) -> None:
        self._first, self._seconds, self._starting = first, seconds, starting
        self._places = threading.Semaphore(places)
        self._jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
        self._closed = threading.Event()
        self.workers: set[Worker] = set()
        self.ready: set[Worker] = set()

    def add_worker(self) -> None:
        """Keep one more worker going."""
        threading.Thread(target=self._keep, daemon=True).start()

    def _keep(self) -> None:
        while not self._closed.is_set():
            try:
                self._lifetime()
            except OSError as error:
                _LOG.error("No worker could be started: %s", error)
            self._closed.wait(_GLANCE_S)

    def _lifetime(self) -> None:
        with self._starting:
            if self._closed.is_set():
                return
            self.workers.add(worker := Worker())
            done, fault = worker.do(self._first, ())
        if not done and not self._closed.is_set():
            _LOG.error("%s: %s", self._first, fault)
        self.ready.add(worker)
        while worker.is_alive and not self._closed.is_set():
            self._next(worker)
        self.ready.discard(worker)
        self.workers.discard(worker)
        worker.close()

    def _next(self, worker: Worker) -> None:
        with contextlib.suppress(queue.Empty):
            job = self._jobs.get(timeout=_GLANCE_S)
            if worker.is_alive:
                job.run_on(worker)
            else:
                self._jobs.put(job)

    def run(self, task: str, *arguments: object, has_left: Callable[[], bool] = bool) -> Any:
        """The result of a function, named as `module:function`. `has_left` tells that nobody waits for it."""
        if not self._places.acquire(blocking=False):
            raise RefusalError(503, _BUSY)
        job = _Job(task, arguments)
        try:
            self._jobs.put(job)
            while not job.done.wait(_GLANCE_S):
                self._watch(job, has_left())
        finally:
            job.drop()
            self._places.release()
        done, result = job.outcome
        if not done:
            if not self._closed.is_set():
                _LOG.error("%s: %s", task, result)
            raise RefusalError(500, FAILED)
        return result

    def _watch(self, job: _Job, has_left: bool) -> None:
        with job.lock:
            running, seconds = bool(job.worker), time.monotonic() - job.since
        if running and seconds > self._seconds:
            reason = notice(
                "time_limit_exceeded",
                "This took longer than the limit of {seconds:g} seconds, and was stopped. Split it, or use "
                "the command line.",
                seconds=self._seconds,
            )
            raise RefusalError(504, reason)
        unwanted = has_left and (not running or seconds > _WORTH_STOPPING_S)
        if unwanted or seconds > self._seconds or self._closed.is_set():
            raise RefusalError(503, _BUSY)

    def close(self) -> None:
        """End all workers."""
        self._closed.set()
        for worker in self.workers.copy():
            worker.end()
