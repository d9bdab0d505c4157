"""The options that write a recommended factor as a source for AERIUS."""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import Command, Target
from stalfactor.cli.output import Output
from stalfactor.errors import located
from stalfactor.messages import msg, notice
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.factors.factor import Factor
    from stalfactor.jobs.job_setup import Options
    from stalfactor.reports.proposal.aerius_source import Point, Source
    from stalfactor.schemas.setup import Setup

_MOST_PLACES = 1_000_000


@dataclass(frozen=True)
class Gml:
    """The file that the user asks for, and the house in it."""

    path: Path
    places: int
    point: "Point"

    def source(self, factor: "Factor", setup: "Setup", options: "Options") -> "Source":
        """That house with a factor."""
        from stalfactor.inputs.list_files import read_lists
        from stalfactor.law.lookup import Law
        from stalfactor.reports.proposal.aerius_source import source_of

        law = Law(read_lists(options.lists, ["omgevingsregeling"]))
        return source_of(factor, setup, law, self.places, self.point)

    def write(self, source: "Source", output: Output) -> None:
        """Write the file, and say what it holds and lacks."""
        output.file(lambda _: source.gml(output.lang), self.path)
        terminal.note(source.description)
        terminal.note(msg("In AERIUS, add the height and the other characteristics of the outlet."))


def _chosen(path: Path | None, places: int | None, at: str | None) -> Gml | None:
    if path is None and places is None and at is None:
        return None
    if path is None or places is None or at is None:
        missing = (
            name for name, each in {"--gml": path, "--places": places, "--at": at}.items() if each is None
        )
        problem = notice(
            "gml_option_missing",
            "A source for AERIUS needs --gml FILE, --places N and --at X,Y. Add {names}.",
            names=", ".join(missing),
        )
        raise click.UsageError(str(problem))
    from stalfactor.reports.proposal.aerius_source import rd_point

    with located("", "--at"):
        return Gml(path, places, rd_point(at))


def to_aerius(command: Command) -> Command:
    """--gml, --places and --at, as `gml`."""

    @click.option("--gml", type=Target(".gml"), help="Write the recommended factor as a source for AERIUS.")
    @click.option(
        "--places",
        type=click.IntRange(1, _MOST_PLACES),
        metavar="N",
        help="The animal places of that source.",
    )
    @click.option("--at", metavar="X,Y", help="Its RD coordinates in metres, such as 155000,463000.")
    @functools.wraps(command)
    def gathered(gml: Path | None, places: int | None, at: str | None, **values: object) -> object:
        return command(**values, gml=_chosen(gml, places, at))

    return gathered
