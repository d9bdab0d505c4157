"""What the officer is asked, and the answers on offer."""

from functools import cache

from stalfactor.applications.claim_columns import MAPPABLE
from stalfactor.applications.ledger import Ledger
from stalfactor.messages import Message, joined, msg, notice
from stalfactor.permits.field_labels import LABELS, SITUATIONS
from stalfactor.schemas.base import Text
from stalfactor.schemas.reading import Choice, Question, Subject

# In the order in which they are best answered.
QUESTIONS = {
    each.code: each
    for each in (
        notice("column_unclear", "What do these columns hold? That could change every line."),
        notice(
            "situation_unclear",
            "To which situation do these lines belong? That decides in which total they count.",
        ),
        notice("struck_out", "This is struck out, and counted. What is to be done with it?"),
        notice("hidden_lines", "These lines are hidden, and counted. What is to be done with them?"),
        notice(
            "repeated_lines",
            "These lines repeat an earlier one, and count again. What is to be done with them?",
        ),
        notice(
            "count_missing",
            "The request has no count here, and elsewhere it writes 0 or a dash. Do these animals go?",
        ),
        notice(
            "figure_unconfirmed",
            "This does not follow from the lines. Is a line missing, wrong or counted too often?",
        ),
        notice("picture_unread", "A picture cannot be read. Does it show animals that the tables lack?"),
        notice(
            "unused_text",
            "This is not used. Does it change which lines count, or their animals, codes or situation?",
        ),
    )
}
_LABELS: dict[str, Message] = {
    "harmless": msg("It changes nothing"),
    "handled": msg("I have corrected the lines for it"),
    "ask": msg("The applicant must clarify it"),
    "as_read": msg("Count it as it was read"),
    "line": msg("It counts as a line"),
    "leave_out": msg("Leave the line(s) out"),
    "unstruck": msg("Read it without what is struck out"),
    "permitted": msg("It is of the permitted situation"),
    "requested": msg("It is of the requested situation"),
    "apart": msg("It stands apart, and counts in neither"),
    "places": msg("The number of places is"),
    "add": msg("Add to the request"),
    "keep": msg("The permitted houses that the request lacks stay as they are"),
}
# These make up for what a file lacks. Its next version may have that, so they lapse when any line changes.
FOR_THESE_LINES = ("add", "keep", "handled")
_TAKES = {"places": "1200", "add": "6 HL1.100 stal 3; 25 HB1.100"}
_COLUMN_LABELS = {"ignore": msg("Not used"), "times": msg("Multiply the places by it")}


@cache
def offered(*keys: str) -> tuple[Choice, ...]:
    """Some of the answers about text, a row or a group of lines."""
    return tuple(Choice(key=key, label=Text.said(_LABELS[key]), takes=_TAKES.get(key, "")) for key in keys)


def closing(house: str) -> Choice:
    """The answer to a text that names a house."""
    return Choice(
        key=f"close:{house}", label=Text.said(msg("Leave house {house} out of the request", house=house))
    )


@cache
def column_choices(*keys: str) -> tuple[Choice, ...]:
    """Some of the things that a column can be, or else all."""
    labels = dict(_COLUMN_LABELS)
    for side, _, key in (each.key.rpartition(".") for each in MAPPABLE):
        aside = msg("({kind})", kind=SITUATIONS[side]) if side else ""
        labels[f"{side}.{key}".lstrip(".")] = joined(" ", LABELS[key], aside)
    return tuple(Choice(key=key, label=Text.said(labels[key])) for key in keys or labels)


def open_questions(ledger: Ledger) -> list[Question]:
    """A question for each kind of subject that has no answer yet."""
    waiting: dict[str, list[Subject]] = {code: [] for code in QUESTIONS}
    for key, code in ledger.asked.items():
        if not ledger.subjects[key].answer:
            waiting[code].append(ledger.subjects[key])
    return [
        Question(code=code, text=Text.said(QUESTIONS[code]), subjects=own)
        for code, own in waiting.items()
        if own
    ]
