"""The listening socket, with waitress behind it."""

import contextlib
import errno
import logging
import socket
import threading
from collections.abc import Sequence
from types import TracebackType
from typing import Any, Self, cast

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask

from stalfactor.errors import InputError, reason
from stalfactor.jobs.edition_job import LATEST_EDITION
from stalfactor.messages import msg, notice
from stalfactor.web.allowances import Allowances, RefusalError
from stalfactor.web.serving.guards import HEADERS, Guard
from stalfactor.web.serving.lanes import Work
from stalfactor.web.serving.routes import application, language_of, refused

_SPARE_THREADS = 16  # for refusals and static files, when every lane is full


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, ValueError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise InputError(
                notice("port_in_use", "port {port} is in use", port=str(port)),
                msg("Choose another with --port."),
            ) from None
        address = f"{host}:{port}"
        raise InputError(
            notice(
                "cannot_listen",
                "the server cannot listen on {host} ({reason})",
                host=address,
                reason=reason(error),
            ),
            msg("Give --host an address of this computer, and --port a number above 1023."),
        ) from None


def _channel(allowances: Allowances, lang: str) -> type[HTTPChannel]:
    """Waitress refuses a far too large request without reading it. This gives that our own words."""

    class Refusal(ErrorTask):
        def execute(self: Any) -> None:
            self.response_headers.extend(HEADERS.items())
            if self.request.error.code == 413:
                chosen = language_of(self.request.query, lang)
                reply = refused(413, allowances.too_much, self.request.path, chosen)
                answer = ("413 Content Too Large", [("Content-Type", reply.kind)], reply.body)
                self.request.error.to_response = lambda _: answer
            super().execute()

    return type("Channel", (HTTPChannel,), {"error_task_class": Refusal})


class Server:
    """A server that listens from the moment it is made. Leaving its `with` ends the workers."""

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int = 0,
        names: Sequence[str] = (),
        lang: str = "nl",
        allowances: Allowances = Allowances(),  # noqa: B008
    ) -> None:
        listener = _listening(host, port)
        shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        self.address = f"http://{shown}:{listener.getsockname()[1]}/"
        self.work = Work(allowances)
        threads = len(self.work.lanes) * (allowances.workers + allowances.waiting) + _SPARE_THREADS
        # A request that is somewhat too large is read first: a sender that is cut off never sees the answer.
        most_read = 4 * allowances.request_bytes
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._sockets: dict[int, Any] = {}
        self._server = create_server(
            application(self.work, Guard.of(host, names), lang),
            self._sockets,
            sockets=[listener],
            threads=threads,
            connection_limit=min(3 * threads, 500),  # Windows can watch 512 sockets
            max_request_body_size=most_read,
            inbuf_overflow=most_read,  # nothing of an application goes to a temporary file
            outbuf_overflow=2**31 - 1,
            channel_request_lookahead=1,  # to notice a visitor who has left
            ident="stalfactor",
        )
        cast(Any, self._server).channel_class = _channel(allowances, lang)

    def _prepare(self) -> None:
        with contextlib.suppress(RefusalError):
            self.work.makes_pdf = self.work.shared("documents", "stalfactor.web.downloads:makes_pdf")
            self.work.wait_until_ready(everywhere=True)
            self.work.shared("checks", "stalfactor.web.pages.table_page:rows", LATEST_EDITION)

    def run(self) -> None:
        """Answer requests until Ctrl-C."""
        threading.Thread(target=self._prepare, daemon=True).start()
        self._server.run()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self.work.close()
        with contextlib.suppress(OSError):  # ends `run`, if another thread is still in it
            loop: Any = self._server
            loop.trigger.pull_trigger(lambda: wasyncore.close_all(self._sockets))
            loop.task_dispatcher.set_thread_count(0)
