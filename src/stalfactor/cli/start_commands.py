"""The commands to start with: init, list and completion."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from stalfactor.cli.options import calculation, writing
from stalfactor.cli.output import Output
from stalfactor.messages import joined, msg
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.job_setup import Options

_KINDS = {
    "editions": msg("editions"),
    "scenarios": msg("scenarios"),
    "derivations": msg("derivations"),
    "slurry": msg("slurry files"),
    "campaigns": msg("campaigns"),
    "houses": msg("houses"),
    "parameters": msg("parameters"),
    "lists": msg("lists"),
}


def _import_law(annexes: tuple[Path, ...], name: str | None, folder: Path, output: Output) -> None:
    from stalfactor.jobs.list_import import list_import
    from stalfactor.jobs.results import json_of
    from stalfactor.reports.formats import publish
    from stalfactor.reports.list_import_terminal import summary

    answer = list_import(annexes, name, folder)
    publish.write_new(folder, answer.files)
    output.show(json_of(answer), lambda: summary(answer))


@click.command()
@click.argument("source", default="examples")
@click.option("--name", help="The name of the copy.  [default: my-SOURCE]")
@click.option(
    "--out",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    help="The folder to put it in.",
)
@click.option(
    "--from",
    "annexes",
    multiple=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="With lists: read annex V or VI as wetten.overheid.nl saves it as text; give both.",
)
@writing()
def init(source: str, name: str | None, folder: Path, annexes: tuple[Path, ...], output: Output) -> None:
    """Copy something to edit into your folder.

    SOURCE is a built-in edition, scenario, derivation or slurry file; the folder of last year's edition; or
    one of latest, claims, parameters, trials, lists and examples (the default). Nothing is overwritten.
    """
    from stalfactor import language
    from stalfactor.jobs.results import json_of
    from stalfactor.jobs.starters import Written, starter
    from stalfactor.reports.assessment import assessment_sheets
    from stalfactor.reports.formats import publish, sheets

    if annexes:
        if source != "lists":
            raise click.UsageError(terminal.spoken(msg("--from goes only with init lists.")))
        _import_law(annexes, name, folder, output)
        return
    if source == "claims":
        files = {
            f"{name or 'claims'}.xlsx": sheets.to_xlsx(
                assessment_sheets.blank(), language.Language(output.lang)
            )
        }
    else:
        files = starter(source, name)
    publish.write_new(folder, files)
    written = Written([folder / each for each in files])
    output.show(
        json_of(written),
        lambda: terminal.say(joined("\n", *(msg("Wrote {path}", path=str(each)) for each in written.files))),
    )


@click.command("list")
@click.argument("words", nargs=-1)
@click.option("--mapping", is_flag=True, help="Show the whole unofficial mapping from old codes to new.")
@calculation("lists")
@writing()
def list_(words: tuple[str, ...], mapping: bool, options: "Options", output: Output) -> None:
    """Show what is built in, or look up listed factors.

    WORDS is a code (D3.100), a system number (BWL 2004.05) or words from a label. Exits with 1 if nothing is
    found.
    """
    from stalfactor.jobs import catalogue
    from stalfactor.reports import list_terminal

    def data(answer: catalogue.Contents | catalogue.Search) -> dict[str, object]:
        if not output.as_json:
            return {}
        from stalfactor.jobs.results import json_of  # loads the models, which a look-up does not need

        return {key: value for key, value in json_of(answer).items() if key != "format"}

    lists = [str(each) for each in options.lists]
    if not words and not mapping:
        contents = catalogue.contents(lists)
        rows = [
            (_KINDS.get(kind, kind), name, getattr(title, output.lang))
            for kind, own in contents.titles.items()
            for name, title in own.items()
        ]
        output.show(data(contents), lambda: terminal.table([msg("Kind"), msg("Name"), msg("Title")], rows))
        return
    found = catalogue.search(words, lists, mapping)
    output.show(data(found), lambda: list_terminal.show(found))
    if words and not found.lines:
        terminal.note(
            msg("Nothing is listed for '{words}'. Try a shorter code or fewer words.", words=" ".join(words))
        )
        raise SystemExit(1)


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that lets a shell complete commands.

    \b
    eval "$(stalfactor completion bash)"
    """
    from click.shell_completion import get_completion_class

    script = get_completion_class(shell)
    assert script
    print(script(context.find_root().command, {}, "stalfactor", "_STALFACTOR_COMPLETE").source())
