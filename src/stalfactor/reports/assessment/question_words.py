"""The words for the open questions of an assessment, and for the answers that were given."""

from stalfactor.messages import Message, joined, msg
from stalfactor.permits.assessment import Assessment
from stalfactor.schemas.reading import Choice, Question, Subject

OPEN = msg("There are open questions. Until they are answered, every total is incomplete.")
ASSUMED = msg("Text that is not used was assumed to change nothing (--assume-harmless).")


def place(subject: Subject, assessment: Assessment) -> Message:
    """Where it stands. The file is named if there are several."""
    return joined(", ", subject.file if len(assessment.job.files) > 1 else "", subject.place)


def quote(subject: Subject, assessment: Assessment) -> Message:
    """Its place, and its text as the file has it."""
    text = " ".join(subject.text.split())
    return joined(": ", place(subject, assessment), text and msg("'{text}'", text=text))


def label(choice: Choice) -> Message:
    """An answer on offer. One that takes a value ends in dots."""
    return joined(" ", choice.label, "…" * bool(choice.takes))


def own_choices(subject: Subject, question: Question) -> list[Choice]:
    """The answers that fit this subject, and not all of its question."""
    shared = question.choices
    return [each for each in subject.choices if each not in shared]


def meanwhile(subject: Subject) -> Message | str:
    """How it counts until there is an answer."""
    taken = next((each.label for each in subject.choices if each.key == subject.read_as), None)
    return msg("Taken for now: {answer}.", answer=taken) if taken else ""


def answer(subject: Subject) -> Message:
    """The answer that was given, or assumed."""
    return joined(" ", subject.answered, msg("(assumed)") if subject.assumed else "")
