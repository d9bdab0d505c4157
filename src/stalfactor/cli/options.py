"""Options that several commands share. Each group reaches its command as one argument."""

import functools
import itertools
import math
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from stalfactor import limits
from stalfactor.cli.output import Output
from stalfactor.messages import joined, msg, notice
from stalfactor.reports.formats import terminal

Command = Callable[..., object]
Decorator = Callable[[Command], Command]
FILE = click.Path(path_type=Path)
_LANGUAGES = ("nl", "en")
_VARIABLE = "STALFACTOR_LANG"


class Target(click.Path):
    """A file to write, whose suffix chooses its format."""

    def __init__(self, *suffixes: str) -> None:
        super().__init__(dir_okay=False, readable=False, path_type=Path)
        self.suffixes = suffixes

    def convert(
        self, value: str | os.PathLike[str], param: click.Parameter | None, ctx: click.Context | None
    ) -> str | bytes | os.PathLike[str]:
        """Refuse a name with another suffix, before any work is done."""
        if Path(value).suffix.casefold() not in self.suffixes:
            endings = joined(" ", *[part for each in self.suffixes for part in (msg("or"), each)][1:])
            self.fail(
                str(
                    notice(
                        "wrong_file_suffix",
                        "'{name}' must end in {endings}.",
                        name=str(value),
                        endings=endings,
                    )
                ),
                param,
                ctx,
            )
        return super().convert(value, param, ctx)


def language_among(words: Sequence[str]) -> str:
    """The terminal's language before the command line is parsed, so that errors in it have one."""
    named = [os.environ.get(_VARIABLE, "")]
    for word, following in itertools.pairwise([*itertools.takewhile(lambda word: word != "--", words), ""]):
        if word.partition("=")[0] == "--lang":
            named.append(word.partition("=")[2] or following)
    return next((code for code in reversed(named) if code in _LANGUAGES), "en")


def _note_language(context: click.Context, option: click.Parameter, code: str | None) -> None:
    context.meta[_VARIABLE] = code


def _choose_language(context: click.Context, option: click.Parameter, code: str | None) -> str:
    code = code or context.meta.get(_VARIABLE)
    terminal.speak(code or "en")
    return code or "nl"


def _mapping(context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter(
            str(notice("map_without_equals", "write COLUMN=HEADER, such as places=Aantal."))
        )
    return dict(pair.split("=", 1) for pair in pairs)


_language = functools.partial(
    click.option,
    "--lang",
    type=click.Choice(_LANGUAGES),
    is_eager=True,
    help="Language of files and terminal. Without it, files are Dutch and the terminal is English.",
)
language_before = _language(envvar=_VARIABLE, expose_value=False, callback=_note_language)
TABLE, REPORT, CHART = Target(".csv", ".xlsx"), Target(".pdf", ".html"), Target(".png", ".svg")
_OPTIONS: dict[str, Decorator] = {
    "parameters": click.option(
        "--parameters", metavar="SET", help="A parameter set: a file or a built-in name."
    ),
    "draws": click.option(
        "--draws",
        type=click.IntRange(0, limits.DRAWS),
        metavar="N",
        help="Draws for the intervals; 0 skips them.",
    ),
    "seed": click.option("--seed", type=click.IntRange(0, 2**32 - 1), metavar="N", help="Seed of the draws."),
    "lists": click.option(
        "--lists", multiple=True, metavar="DIR", help="A newer legal list; repeat for several."
    ),
    "trials": click.option(
        "--trials", multiple=True, metavar="FILE", help="A file with trials of your own; repeat for several."
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="The table's encoding, if it is not detected."
    ),
    "delimiter": click.option(
        "--delimiter", metavar="CHAR", help="The table's delimiter, if it is not detected."
    ),
    "decimal": click.option(
        "--decimal", type=click.Choice(["comma", "point"]), help="The table's decimal mark."
    ),
    "dates": click.option(
        "--dates",
        type=click.Choice(["day-first", "month-first", "year-first"]),
        help="The order in its dates.",
    ),
    "sheet": click.option("--sheet", metavar="NAME", help="The sheet that holds the table."),
    "columns": click.option(
        "--map",
        "columns",
        multiple=True,
        metavar="COLUMN=HEADER",
        callback=_mapping,
        help="Your own header for a column; HEADER= leaves one out. Repeat for several.",
    ),
    "report": click.option("--report", type=REPORT, help="Write a report: .pdf or .html."),
    "advice": click.option(
        "--report",
        type=Target(*REPORT.suffixes, ".docx"),
        help="Write the advice: with its annexes as .pdf or .html, or to edit as .docx.",
    ),
    "out": click.option("--out", type=TABLE, help="Write a table: .csv or .xlsx."),
    "lang": _language(callback=_choose_language),
    "dutch_csv": click.option(
        "--dutch-csv", is_flag=True, help="Write CSV for Dutch Excel: semicolons, decimal commas."
    ),
    "as_json": click.option(
        "--json", "as_json", is_flag=True, help="Print JSON at full precision, and nothing else."
    ),
}


_PASSED_AS = {"advice": "report"}


def _group(argument: str, build: Callable[..., object], names: tuple[str, ...]) -> Decorator:
    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(**values: object) -> object:
            own = {key: values.pop(key) for key in (_PASSED_AS.get(name, name) for name in names)}
            return command(**values, **{argument: build(**own)})

        decorated: Command = gathered
        for name in reversed(names):
            decorated = _OPTIONS[name](decorated)
        return decorated

    return decorate


def calculation(*names: str) -> Decorator:
    """The named options of a calculation, or the usual ones, as `options`."""

    def build(**values: Any) -> object:
        from stalfactor.jobs.job_setup import Options

        return Options(**values)

    return _group("options", build, names or ("draws", "seed", "parameters", "lists"))


def reading(command: Command) -> Command:
    """The options that settle an ambiguous table, as `table`."""

    def build(**values: Any) -> object:
        from stalfactor.tables.grids import TableOptions

        return TableOptions(**values)

    return _group("table", build, ("encoding", "delimiter", "decimal", "dates", "sheet", "columns"))(command)


def writing(*names: str) -> Decorator:
    """--json, --lang and the named options for what is written, as `output`."""
    return _group("output", Output, (*names, "lang", "as_json"))


def numbers(text: str, separator: str, option: str) -> list[float]:
    """The numbers in an option's value."""
    try:
        values = [float(part) for part in text.split(separator)]
    except ValueError:
        values = [math.nan]
    if not all(map(math.isfinite, values)):
        raise click.BadParameter(
            str(
                notice(
                    "option_not_a_number",
                    "'{text}' holds something that is not a number; use a decimal point.",
                    text=text,
                )
            ),
            param_hint=option,
        )
    return values
