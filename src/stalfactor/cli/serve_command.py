"""The command for people who have no terminal: serve."""

import contextlib
import signal
import threading

import click

from stalfactor.cli.options import writing
from stalfactor.cli.output import Output
from stalfactor.messages import msg, notice
from stalfactor.reports.formats import terminal


def _stop(*_: object) -> None:
    raise KeyboardInterrupt


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65_535),
    metavar="N",
    default=8086,
    show_default=True,
    help="The port; 0 takes any free one.",
)
@click.option("--no-browser", is_flag=True, help="Do not open the page.")
@click.option(
    "--name",
    "names",
    multiple=True,
    metavar="HOST",
    help="A host name by which colleagues or a proxy reach the server; repeat for several.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, 16),
    metavar="N",
    default=2,
    show_default=True,
    help="Processes for each kind of work: pages, checks and documents.",
)
@writing()
def serve(
    host: str, port: int, no_browser: bool, names: tuple[str, ...], workers: int, output: Output
) -> None:
    """Start the web page, and open it.

    It has no accounts. For colleagues, put it behind your own proxy and login. Stop it with Ctrl-C.
    """
    import webbrowser

    from stalfactor.web.allowances import Allowances
    from stalfactor.web.serving.guards import is_loopback
    from stalfactor.web.serving.server import Server

    signal.signal(signal.SIGTERM, _stop)
    with (
        contextlib.suppress(KeyboardInterrupt),
        Server(host, port, names, output.lang, Allowances(workers)) as server,
    ):
        server.work.wait_until_ready()
        ready = msg("The page is at {address} (stop with Ctrl-C).", address=server.address)
        output.show({"address": server.address}, lambda: terminal.say(ready))
        if not is_loopback(host):
            terminal.note(
                notice(
                    "server_open_to_others",
                    "Warning: anyone who can reach {host} can use the page, without a login or encryption.",
                    host=host,
                )
            )
        if not no_browser:  # a browser in the terminal returns only when it is closed
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.run()
