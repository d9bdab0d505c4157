"""Click's own errors in the language of the terminal."""

import re
from string import Formatter

import click

from stalfactor.messages import Message, Sentence, joined, msg
from stalfactor.reports.formats import terminal

# Click gives these as finished English text, so they are recognised by their words.
_KNOWN = (
    msg("No such option {name}. Did you mean {choice}?"),
    msg("No such option {name}. (Did you mean one of: {choices}?)"),
    msg("No such option {name}."),
    msg("No such command {name}. Did you mean {choice}?"),
    msg("No such command {name}. (Did you mean one of: {choices}?)"),
    msg("No such command {name}."),
    msg("Missing command."),
    msg("Missing argument {name}. Choose from:{choices}"),
    msg("Missing argument {name}."),
    msg("Missing option {name}."),
    msg("Option {name} requires an argument."),
    msg("Option {name} requires {count} arguments."),
    msg("Option {name} does not take a value."),
    msg("Got unexpected extra argument ({words})"),
    msg("Got unexpected extra arguments ({words})"),
    msg("{value} is not a valid integer."),
    msg("{value} is not a valid integer range."),
    msg("{value} is not a valid float."),
    msg("{value} is not a valid float range."),
    msg("{value} is not in the range {range}."),
    msg("{value} is not one of {choices}."),
    msg("File {name} is a directory."),
    msg("Directory {name} is a file."),
    msg("Path {name} does not exist."),
    msg("Path {name} is not readable."),
    msg("Directory {name} is not readable."),
)


def _recognised(text: str) -> Message | str:
    if isinstance(text, Sentence):
        return text
    for known in _KNOWN:
        parts = Formatter().parse(known.template)
        pattern = "".join(re.escape(words) + (f"(?P<{name}>.+)" if name else "") for words, name, *_ in parts)
        if found := re.fullmatch(pattern, text, re.DOTALL):
            return Message(known.template, tuple(found.groupdict().items()))
    return text


def _problem(error: click.ClickException) -> Message | str:
    text = error.format_message()
    if isinstance(error, click.BadParameter) and not isinstance(error, click.MissingParameter):
        problem = _recognised(error.message)
        if named := re.match(r"Invalid value for (.+?): ", text):
            return msg("Invalid value for {name}: {problem}", name=named[1], problem=problem)
        return msg("Invalid value: {problem}", problem=problem)
    return _recognised(text)


def show(error: click.ClickException) -> None:
    """Print an error on standard error, as click does."""
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        error.show()
        return
    if context := getattr(error, "ctx", None):
        pieces = joined(" ", context.command_path, *context.command.collect_usage_pieces(context))
        terminal.note(msg("Usage: {usage}", usage=pieces))
        terminal.note(msg("Try '{command} --help' for help.", command=context.command_path))
        terminal.note("")
    terminal.note(msg("Error: {error}", error=_problem(error)))
