"""Click's own errors in the language of the terminal."""

import re
from dataclasses import replace
from string import Formatter

import click

from stalfactor.messages import Notice, Sentence, joined, msg, notice
from stalfactor.reports.formats import terminal

# Click gives these as finished English text, so they are recognised by their words.
_KNOWN = (
    notice("unknown_option", "No such option {name}. Did you mean {choice}?"),
    notice("unknown_option", "No such option {name}. (Did you mean one of: {choices}?)"),
    notice("unknown_option", "No such option {name}."),
    notice("unknown_command", "No such command {name}. Did you mean {choice}?"),
    notice("unknown_command", "No such command {name}. (Did you mean one of: {choices}?)"),
    notice("unknown_command", "No such command {name}."),
    notice("command_missing", "Missing command."),
    notice("argument_missing", "Missing argument {name}. Choose from:{choices}"),
    notice("argument_missing", "Missing argument {name}."),
    notice("option_missing", "Missing option {name}."),
    notice("option_without_value", "Option {name} requires an argument."),
    notice("option_without_value", "Option {name} requires {count} arguments."),
    notice("option_takes_no_value", "Option {name} does not take a value."),
    notice("extra_argument", "Got unexpected extra argument ({words})"),
    notice("extra_argument", "Got unexpected extra arguments ({words})"),
    notice("option_not_whole_number", "{value} is not a valid integer."),
    notice("option_not_whole_number", "{value} is not a valid integer range."),
    notice("option_not_a_number", "{value} is not a valid float."),
    notice("option_not_a_number", "{value} is not a valid float range."),
    notice("option_out_of_range", "{value} is not in the range {range}."),
    notice("unknown_option_value", "{value} is not one of {choices}."),
    notice("file_is_folder", "File {name} is a directory."),
    notice("folder_is_file", "Directory {name} is a file."),
    notice("path_not_found", "Path {name} does not exist."),
    notice("path_not_readable", "Path {name} is not readable."),
    notice("path_not_readable", "Directory {name} is not readable."),
)


def _recognised(text: str) -> Notice:
    if isinstance(text, Sentence) and isinstance(text.message, Notice):
        return text.message
    for known in _KNOWN:
        parts = Formatter().parse(known.template)
        pattern = "".join(re.escape(words) + (f"(?P<{name}>.+)" if name else "") for words, name, *_ in parts)
        if found := re.fullmatch(pattern, text, re.DOTALL):
            return replace(known, values=tuple(found.groupdict().items()))
    return Notice("{text}", (("text", text),), "wrong_usage")


def notice_of(error: click.ClickException) -> Notice:
    """An error of click as a message with a code."""
    text = error.format_message()
    if isinstance(error, click.BadParameter) and not isinstance(error, click.MissingParameter):
        problem = _recognised(error.message)
        if named := re.match(r"Invalid value for (.+?): ", text):
            return problem.worded(msg("Invalid value for {name}: {problem}", name=named[1], problem=problem))
        return problem.worded(msg("Invalid value: {problem}", problem=problem))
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
    terminal.note(msg("Error: {error}", error=notice_of(error)))
