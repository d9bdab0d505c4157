"""The jobs' sentences on a page. Where one names an option of the command, it names the page's control."""

from collections.abc import Iterator

from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import Message, Notice, Sentence, joined, msg
from stalfactor.schemas.base import Text

_UNDER_SITUATIONS = msg("Choose this under Situations.")
# By the code of a remedy, what the page says in its place.
_REMEDIES = {
    "check_path": msg("Choose that file together with this one."),
    "check_path_or_name": msg("Choose that file too, or name a built-in one."),
    "look_code_up": msg("Look the code up under The table, Legal lists."),
    "choose_situation": _UNDER_SITUATIONS,
    "map_columns": msg("Click the header of a column in the sheet, and say what it holds."),
    "set_reading_option": msg("You can set this under Reading options."),
    "write_verdicts_out": msg("Download the workbook, or split the file by farm."),
}
_OF_SITUATION_OPTION = ("unknown_situation", "unknown_situation_role")


def _message(value: object) -> Message | None:
    """The message behind an error, a sentence or the words in a job."""
    if isinstance(value, Text):
        value = value.origin()
    if isinstance(value, InputError):
        return value.notice
    return value.message if isinstance(value, Sentence) else value if isinstance(value, Message) else None


def _notices(value: object) -> Iterator[Notice]:
    """Every part of a message that has a code."""
    if message := _message(value):
        if isinstance(message, Notice):
            yield message
        for _, part in message.values:
            yield from _notices(part)


def _for_page(value: object, given: set[Message]) -> object:
    """A message with the page's remedies. One that is `given` already is not repeated."""
    message = _message(value)
    if isinstance(message, Notice) and (remedy := _REMEDIES.get(message.code)):
        is_repeat = remedy in given
        given.add(remedy)
        return "" if is_repeat else remedy
    if message is None:
        return value
    parts = tuple((key, _for_page(part, given)) for key, part in message.values)
    reworded = Message(message.template, parts)
    return Text.said(reworded) if isinstance(value, Text) else reworded


def told(language: Language, message: object) -> str:
    """A reason, a remark or an error."""
    if isinstance(message, InputError) and message.code in _OF_SITUATION_OPTION:
        message = joined(" ", _UNDER_SITUATIONS, message.remedy)
    return language.say(_for_page(language.grouped(message), set())).strip()


def asks_reading_option(error: InputError) -> bool:
    """Whether a reading option settles an error, and no choice of a column or a situation does."""
    return {each.code for each in _notices(error.remedy)} & _REMEDIES.keys() == {"set_reading_option"}
