"""A pool of workers for each kind of work, and a cache of the results that all visitors share."""

import threading
import time
from concurrent.futures import Future
from typing import Any

from stalfactor.web.allowances import Allowances, Kind, RefusalError
from stalfactor.web.serving.workers import Lane

_STARTING_AT_ONCE = 2


class Work:
    """A lane for each kind of work. The first worker of each starts before any second one."""

    def __init__(self, allowances: Allowances) -> None:
        starting, places = threading.Semaphore(_STARTING_AT_ONCE), allowances.workers + allowances.waiting
        self.allowances = allowances
        self.makes_pdf = True  # until a worker has found otherwise
        self.lanes = {
            kind: Lane(f"stalfactor.web.warm_up:{kind}", places, seconds, starting)
            for kind, seconds in allowances.seconds.items()
        }
        self._shared: dict[tuple[object, ...], Future[Any]] = {}
        self._lock = threading.Lock()
        for lane in [*self.lanes.values()] * allowances.workers:
            lane.add_worker()

    def wait_until_ready(self, everywhere: bool = False) -> None:
        """Wait for the first worker that makes pages, or for all workers, but no longer than for a job."""
        lanes = self.lanes.values() if everywhere else [self.lanes["pages"]]
        wanted = self.allowances.workers if everywhere else 1
        deadline = time.monotonic() + self.allowances.document_seconds
        while any(len(lane.ready) < wanted for lane in lanes) and time.monotonic() < deadline:
            time.sleep(0.05)

    def shared(self, kind: Kind, task: str, *arguments: object) -> Any:
        """The result of a task on built-in files alone, which is done once and kept."""
        key, own = (task, *arguments), Future[Any]()
        with self._lock:
            future = self._shared.setdefault(key, own)
        if future is own:
            try:
                own.set_result(self.lanes[kind].run(task, *arguments))
            except RefusalError as refusal:
                del self._shared[key]
                own.set_exception(refusal)
        return future.result()

    def close(self) -> None:
        """End all workers."""
        for lane in self.lanes.values():
            lane.close()
