"""The jobs' sentences on a page. Where one names an option of the command, it names the page's control."""

import re
from collections.abc import Iterable
from typing import Any

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import joined, msg
from stalfactor.reports.parts.input_tables import LABELS, line_of
from stalfactor.schemas.measures import KINDS

# A sentence runs to a full stop before a capital, but not to one between double quotes.
_SENTENCE = re.compile(r'(?:"[^"]*"|.)+?(?:\.(?=\s+[A-Z])|$)\s*', re.DOTALL)
_WORDS = re.compile(r'--map "situation:(.+?)=requested"')
_KEY = re.compile(r"\b((?:[a-z_]+(?:\[\d+\])?\.)*)([a-z]+(?:_[a-z0-9]+)+(?:\.[a-z_]+)?)\b")
_LABELS = {key: names for each in KINDS.values() for key, names in each.keys.items()} | LABELS
_REPHRASED = {
    msg("Check the path."): msg("Choose that file together with this one."),
    msg("Check the path, or name a built-in one."): msg("Choose that file too, or name a built-in one."),
    msg("Look the code up with stalfactor list."): msg("Look the code up under The table, Legal lists."),
}
_CONTROLS = {
    r'--map "situati(on|e):|--situation\b': msg("Choose this under Situations."),
    r"--map\b": msg("Under Columns, say what each column is."),
    r"--(sheet|decimal|dates|encoding|delimiter)\b": msg("You can set this under Reading options."),
    r"--out\b": msg("Download the workbook, or split the file by farm."),
}


def _instead(sentence: str, language: Language) -> str:
    control = next((words for option, words in _CONTROLS.items() if re.search(option, sentence)), None)
    return f"{language.say(control)} " if control else sentence


def told(language: Language, message: Any) -> str:
    """A reason, a remark or an error."""
    text = language.say(language.grouped(str(message) if isinstance(message, Exception) else message))
    for old, new in _REPHRASED.items():
        text = text.replace(language.say(old), language.say(new))
    if "--" not in text:
        return text
    return "".join(dict.fromkeys(_instead(each, language) for each in _SENTENCE.findall(text))).strip()


def labelled(language: Language, message: Any) -> str:
    """A sentence about a design, which names inputs by their labels and not by their keys."""

    def named(found: re.Match[str]) -> str:
        try:
            name = line_of(paths.parse(found[0]), []).label if found[1] else _LABELS[found[2]][0]
        except (KeyError, StopIteration):
            return found[0]
        return f"‘{language.say(name)}’"

    return _KEY.sub(named, told(language, message))


def beside_field(language: Language, error: InputError) -> str:
    """An error of a form, which needs no file or place."""
    return labelled(language, joined(". ", error.problem, error.remedy))


def unsettled_words(messages: Iterable[Any]) -> list[str]:
    """The sheets, captions and words of which some messages ask the situation."""
    return list(dict.fromkeys(words for each in messages for words in _WORDS.findall(str(each))))
