"""The open questions of an assessment on the terminal, each answer as it is to be typed."""

import re
import shlex
from collections.abc import Iterator, Sequence

from stalfactor.messages import joined, msg
from stalfactor.permits.assessment import Assessment
from stalfactor.reports.assessment import question_words
from stalfactor.reports.formats.terminal import spoken
from stalfactor.schemas.reading import Choice, Question

_MOST_QUOTED = 20


def typed(name: str, choice: Choice) -> str:
    """An option that can be pasted. The applicant names a house, so a shell must not act on that."""
    given = f"{name}={choice.key}{':' * bool(choice.takes)}{choice.takes}"
    needs_quotes = " " in given and re.fullmatch(r"[\w =:;.,+-]+", given)  # double ones also do on Windows
    return f'--answer "{given}"' if needs_quotes else f"--answer {shlex.quote(given)}"


def _offers(name: str, choices: Sequence[Choice], indent: str) -> Iterator[str]:
    options = [typed(name, each) for each in choices]
    width = max(map(len, options), default=0)
    for option, choice in zip(options, choices, strict=True):
        example = msg("(fill in your own)") if choice.takes else ""
        yield f"{indent}{option:{width}}  {spoken(joined(' ', question_words.label(choice), example))}"


def _question(question: Question, assessment: Assessment) -> Iterator[object]:
    """The answers that all subjects share stand once, with the id of the first."""
    first, *others = question.subjects
    for subject in question.subjects[:_MOST_QUOTED]:
        said = joined(" ", question_words.quote(subject, assessment), question_words.meanwhile(subject))
        yield f"  {subject.id}  {spoken(said)}"
        yield from _offers(subject.id, question_words.own_choices(subject, question), " " * 6)
    if (left := len(question.subjects) - _MOST_QUOTED) > 0:
        yield joined("", "  ", msg("And {count:,} more, which --save-reading lists.", count=left))
    if others and question.choices:
        said = msg(
            "For each of these, with its own id for {id}, or for all at once with --answer {code}=…",
            id=first.id,
            code=question.code,
        )
        yield joined("", "  ", said)
    yield from _offers(first.id, question.choices, " " * 4)


def questions(assessment: Assessment) -> Iterator[object]:
    """The lines that ask them."""
    for number, question in enumerate(assessment.questions, start=1):
        yield msg("Question {number}. {text}", number=number, text=question.text)
        yield from _question(question, assessment)
        yield ""
    if assessment.questions:
        yield msg(
            "Run the command again with your answers. --save-reading FILE keeps them for --reading FILE."
        )
        yield ""


def answers(assessment: Assessment) -> Iterator[object]:
    """The lines that repeat the answers given. Of many assumed ones, the first stand for all."""
    assumed = [each for each in assessment.answered if each.assumed]
    for subject in (*(each for each in assessment.answered if not each.assumed), *assumed[:_MOST_QUOTED]):
        quote, given = question_words.quote(subject, assessment), question_words.answer(subject)
        yield msg("Answered: {quote} → {answer}", quote=quote, answer=given)
    if (left := len(assumed) - _MOST_QUOTED) > 0:
        yield msg("And {count:,} more, which --save-reading lists.", count=left)
