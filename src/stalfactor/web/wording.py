"""The jobs' sentences on a page. Where one names an option of the command, it names the page's control."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.parts.input_tables import LABELS

# A sentence runs to a full stop before a capital, but not to one between double quotes.
_SENTENCE = re.compile(r'(?:"[^"]*"|.)+?(?:\.(?=\s+[A-Z])|$)\s*', re.DOTALL)
_WORDS = re.compile(r'--map "situation:(.+?)=requested"')
_KEY = re.compile(r"\b(?:[a-z]+\.)?([a-z]+(?:_[a-z0-9]+)+)\b")
_CONTROLS = {
    r'--map "situation:|--situation\b': msg("Choose this under Situations."),
    r"--map\b": msg("Under Columns, say what each column is."),
    r"--(sheet|decimal|dates|encoding|delimiter)\b": msg("You can set this under Reading options."),
    r"--out\b": msg("Download the workbook, or split the file by farm."),
}


def _instead(sentence: str, language: Language) -> str:
    control = next((words for option, words in _CONTROLS.items() if re.search(option, sentence)), None)
    return f"{language.say(control)} " if control else sentence


def _grouped(value: Any, language: Language) -> Any:
    if isinstance(value, Message):
        return Message(value.template, tuple((key, _grouped(each, language)) for key, each in value.values))
    return language.number(value, "tg") if isinstance(value, Decimal) and value >= 1_000 else value


def told(language: Language, message: Any) -> str:
    """A reason, a remark or an error."""
    text = language.say(_grouped(str(message) if isinstance(message, Exception) else message, language))
    if "--" not in text:
        return text
    return "".join(dict.fromkeys(_instead(each, language) for each in _SENTENCE.findall(text))).strip()


def beside_field(language: Language, error: InputError) -> str:
    """An error of a form. It has no file or place, and names inputs by their labels and not by their keys."""

    def named(found: re.Match[str]) -> str:
        return f"‘{language.say(LABELS[found[1]][0])}’" if found[1] in LABELS else found[0]

    text = told(language, joined(". ", error.problem, error.remedy))
    return _KEY.sub(named, text)


def unsettled_words(messages: Iterable[Any]) -> list[str]:
    """The sheets, captions and words of which some messages ask the situation."""
    return list(dict.fromkeys(words for each in messages for words in _WORDS.findall(str(each))))
