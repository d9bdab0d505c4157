"""Sheets written as text, with | between rows and ; between cells, and what `check` makes of them."""

import re
from functools import cache

from support import text
from workbooks import Page, write_xlsx

from stalfactor.applications.claim_reader import read_ledger
from stalfactor.applications.ledger import Ledger
from stalfactor.inputs.list_files import read_lists, read_mapping
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.law.lookup import Law
from stalfactor.schemas.reading import Answer
from stalfactor.tables.grids import TableOptions


def page(content, name="Blad1", **more):
    def cell(text):
        return float(text.replace(",", ".")) if re.fullmatch(r"-?\d+(,\d+)?", text) else text

    return Page(name, [list(map(cell, row.split(";"))) for row in content.split("|")], **more)


def book(**sheets):
    return write_xlsx(*(page(content, name) for name, content in sheets.items()))


def _path(content):
    return text("aanvraag.csv", content.replace("|", "\n")) if isinstance(content, str) else content


@cache
def law():
    return Law(read_lists(()), read_mapping())


def read(content, mapping=None):
    return read_ledger(Ledger(_path(content)), TableOptions(columns=mapping or {}), law())


def asked(content, mapping=None):
    """The quotes of each question, by its code."""
    return {each.code: [one.text for one in each.subjects] for each in read(content, mapping)[1].questions}


def clean(content, mapping=None):
    claims, reading = read(content, mapping)
    assert [(each.code, each.subjects[0].text) for each in reading.questions] == []
    assert [problem.en for claim in claims for problem in claim.problems] == []
    return claims


def places(content, mapping=None):
    return [(claim.situation, claim.places) for claim in clean(content, mapping)]


def assess(content, answers=None, **more):
    """`answers` go by the start of the quote that they are about."""
    job = check_job([_path(content)], Options(draws=0), **more)
    subjects = [one for reading in job.readings for each in reading.questions for one in each.subjects]
    given = [
        Answer(id=next(each.id for each in subjects if each.text.startswith(start)), answer=answer)
        for start, answer in (answers or {}).items()
    ]
    return compute(check_job([_path(content)], Options(draws=0), reading=given) if given else job).value


def totals(assessment):
    return {name: each.total_kg for name, each in assessment.situations.items() if each.total_kg}


def settled(content):
    """The totals of a sheet that leaves nothing open."""
    assessment = assess(content)
    assert [str(each.text) for each in assessment.remarks if each.doubt] == []
    assert assessment.passed and assessment.total.complete
    return totals(assessment)
