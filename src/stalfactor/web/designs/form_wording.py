"""The sentences about a scenario file, in the words of the form: labels for keys, and no TOML."""

import re

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.language import Language
from stalfactor.messages import Message, joined, msg
from stalfactor.reports.parts.input_tables import LABELS, line_of
from stalfactor.schemas.measures import KINDS
from stalfactor.web.page_wording import told

_KEY = re.compile(r"\b(?:(?:[a-z_]+(?:\[\d+\])?\.)+[a-z][a-z0-9_]+|[a-z]+(?:_[a-z0-9]+)+)\b")
_PAIR = re.compile(r" = \[(\S+), (\S+)\]")
_OTHER = re.compile(r"(?:(?<=of kind )|(?<=de soort ))other\b")
_LABELS = {key: names for each in KINDS.values() for key, names in each.keys.items()} | LABELS
# By the code of a problem in a form, the remedy that needs no file.
_IN_FORM = {
    "own_trial_repeated": msg("Remove it: a trial counts once."),
    "system_measured_as_whole": msg(
        "Search without the own trials and the other measure. Only a scrubber can come on top of such a "
        "trial: tick it under Measures."
    ),
}


def labelled(language: Language, message: object) -> str:
    """A warning or an error about a design."""

    def quoted(label: Message) -> str:
        return f"‘{language.say(label)}’"

    def named(found: re.Match[str]) -> str:
        try:
            return quoted(
                line_of(paths.parse(found[0]), []).label if "." in found[0] else _LABELS[found[0]][0]
            )
        except (KeyError, StopIteration):
            return found[0]

    text = told(language, message).replace("[[own_trial]]", quoted(msg("Own trial")))
    text = _OTHER.sub(quoted(KINDS["other"].label), _PAIR.sub(r": \1; \2", text))
    return _KEY.sub(named, text)


def beside_field(language: Language, error: InputError) -> str:
    """An error of a form, which needs no file or place."""
    return labelled(language, joined(". ", error.problem, _IN_FORM.get(error.code, error.remedy)))
