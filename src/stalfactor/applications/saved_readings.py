"""A reading as a file: how each column, row and group was read, what was asked, and what was answered."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from pydantic import ConfigDict

from stalfactor import limits
from stalfactor.applications.ledger import Ledger, not_offered
from stalfactor.applications.questions import FOR_THESE_LINES, QUESTIONS
from stalfactor.applications.sheet_views import views
from stalfactor.errors import InputError, located
from stalfactor.file_access import decode, read_bytes
from stalfactor.language import Language
from stalfactor.messages import msg, notice
from stalfactor.schemas.base import Model
from stalfactor.schemas.checking import checked
from stalfactor.schemas.reading import Answer, Subject

_HEAD: dict[str, object] = {"kind": "reading", "format": 1}


class _Entry(Answer):
    model_config = ConfigDict(extra="ignore")  # the rest of an entry is for its reader


class _Saved(Model):
    model_config = ConfigDict(extra="ignore")
    subjects: list[_Entry]


def _entry(subject: Subject, ledger: Ledger, language: Language) -> dict[str, object]:
    question = ledger.asked.get(subject.id, "")
    keys = [each.written for each in subject.choices]
    return {
        "answer": subject.answer,
        "question": question,
        "text": subject.text,
        "place": language.say(subject.place),
        "read_as": subject.read_as,
        "answers": " ".join(keys) if question or subject.kind != "column" else "",
        "kind": subject.kind,
        "file": subject.file,
        "id": subject.id + f"@{ledger.edition}" * (subject.answer.partition(":")[0] in FOR_THESE_LINES),
    }


def dumped(ledgers: Sequence[Ledger], language: Language) -> str:
    """The JSON of the readings of some files, with what is asked first."""
    entries = []
    for ledger in ledgers:
        views(ledger)  # makes the first rows subjects
        subjects = sorted(ledger.subjects.values(), key=lambda each: each.id not in ledger.asked)
        entries += [_entry(each, ledger, language) for each in subjects]
    return json.dumps(_HEAD | {"subjects": entries}, ensure_ascii=False, indent=1) + "\n"


def is_reading(path: Path) -> bool:
    """Whether a file starts as a reading does, and no table."""
    return read_bytes(path, limits.TABLE_BYTES)[:50].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def read_answers(path: Path) -> list[Answer]:
    """The answers in a saved reading."""
    try:
        data = json.loads(decode(read_bytes(path, limits.STORED_BYTES), path))
    except (json.JSONDecodeError, RecursionError) as error:
        place = msg("line {line}", line=str(error.lineno)) if isinstance(error, json.JSONDecodeError) else ""
        data = None
    else:
        place = ""
    if not isinstance(data, dict) or {key: data.get(key) for key in _HEAD} != _HEAD:
        problem = notice("not_a_reading", "this is no saved reading, or it is damaged")
        remedy = msg("Save the reading again, and change only the text between the quotes of an answer.")
        raise InputError(problem, remedy, place=place, file=path)
    with located(path):
        saved = checked(_Saved, data)
    return [
        Answer(id=each.id, answer=each.answer.strip(), file=each.file, text=each.text)
        for each in saved.subjects
        if each.answer.strip()
    ]


def typed_answers(given: Iterable[str]) -> list[Answer]:
    """Answers that are written as ID=ANSWER."""
    found = [
        Answer(id=key.strip(), answer=answer.strip())
        for key, _, answer in (each.partition("=") for each in given)
    ]
    for each in (each for each in found if not each.answer):
        problem = notice("answer_missing", "'{text}' has no answer", text=each.id[:60])
        raise InputError(
            problem, msg("Write it as {example}.", example="unused_text=harmless"), place="--answer"
        )
    return found


def refuse_unknown(answers: Iterable[Answer], ledgers: Sequence[Ledger]) -> None:
    """An answer that was just typed must settle something. One in a saved reading may have lapsed."""
    subjects = [(each, ledger.asked.get(each.id)) for ledger in ledgers for each in ledger.subjects.values()]
    for given in answers:
        about = [each for each, code in subjects if given.id in (each.id, code)]
        if not about and given.id not in QUESTIONS:
            problem = notice("answer_without_subject", "nothing is called '{id}'", id=given.id[:60])
            raise InputError(
                problem, msg("Check the files without it, to see the questions."), place="--answer"
            )
        if about and not any(each.answer for each in about):
            raise not_offered(given.answer, about[0])
