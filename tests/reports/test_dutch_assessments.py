"""No English word and no value of the program's own in any Dutch output of an assessment.

A word is English if some English sentence of the program has it, and no Dutch one does. So a new sentence
needs no entry here. What the user wrote is left out before looking.
"""

import html
import io
import re
from functools import cache

import openpyxl
import pytest
from babel.messages.pofile import read_po
from support import CASES, EXAMPLES

from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.language import Language
from stalfactor.reports.assessment import assessment_report, assessment_sheets, assessment_terminal
from stalfactor.reports.formats import terminal
from stalfactor.reports.formats.sheets import to_xlsx
from stalfactor.reports.html_report import render
from stalfactor.shipped import TEMPLATES

FILES, APPLICATION = CASES / "applications", EXAMPLES / "aanvraag.xlsx"
# Dutch words of the lists and of the applicants that an English sentence happens to have too.
ALSO_DUTCH = {"activiteiten", "leefomgeving", "sector", "status"}
# A Dutch sentence may name a key, an option or a choice of a file.
NO_PROSE = re.compile(r"""\{.*?\}|--\S+|\S*[=_]\S*|"[^"]*"|'\S*'|`.*?`""")
# What a user types or must type, and the names of files.
LITERAL = re.compile(r"""--[\w-]+(?: (?:"[^"]*"|\S*=\S*))?|\S+\.(?:csv|xlsx?|ods|zip|gml|pdf|toml|json)\b""")


def words_in(text):
    """Without codes, such as LW2.5. A key such as not_grazing is its two words."""
    return set(re.findall(r"(?<![^\W_])[^\W\d_]{2,}(?![^\W_])", text.casefold()))


@cache
def english_words():
    with (TEMPLATES / "translations" / "nl.po").open("rb") as stream:
        entries = [entry for entry in read_po(stream) if entry.id]
    english = words_in(" ".join(re.sub(r"\{.*?\}", " ", entry.id) for entry in entries))
    dutch = words_in(" ".join(NO_PROSE.sub(" ", entry.string) for entry in entries))
    return english - dutch - ALSO_DUTCH | {"true", "false", "none", "yes", "no", "permitted", "requested"}


def foreign(text, own=""):
    return words_in(LITERAL.sub(" ", text)) & english_words() - words_in(own)


def outputs(result, capsys):
    """The terminal, the report and the workbook. The sources and the model's symbols are left out."""
    with terminal.speaking("nl"):
        assessment_terminal.summary(result.value)
    page = re.sub(r"<style.*?</style>|<h2[^>]*>Bronnen.*", "", render(result, "nl"), flags=re.DOTALL)
    book = openpyxl.load_workbook(
        io.BytesIO(to_xlsx(assessment_sheets.assessed(result, "nl"), Language("nl")))
    )
    return {
        "terminal": capsys.readouterr().out,
        "report": html.unescape(re.sub(r"<[^>]+>", " ", page)),
        "workbook": " ".join(str(cell) for sheet in book for row in sheet.values for cell in row if cell),
    }


def found_in(job, capsys, own=""):
    found = {name: foreign(text, own) for name, text in outputs(compute(job), capsys).items()}
    return {name: words for name, words in found.items() if words}


def own_words(job):
    """The user's headers and names, which may be English."""
    headers = [name for each in job.readings for name in (*each.used.values(), *each.ignored)]
    return " ".join(
        [
            *headers,
            *job.files,
            *job.scenarios,
            *(each.file for each in job.situations),
            *(f"{claim.id} {claim.farm} {claim.house}" for claim in job.claims),
        ]
    )


@pytest.mark.parametrize("suffixes", [".csv", ".xlsx .ods", ".zip .gml .pdf"])
def test_the_assessment_of_all_files_of_a_kind(suffixes, capsys):
    paths = [path for path in sorted(FILES.iterdir()) if path.suffix in suffixes.split()]
    job = check_job([path for path in paths if path.name != "count-as-year.csv"], Options(draws=0))
    assert found_in(job, capsys, own_words(job)) == {}


@pytest.mark.parametrize("assumed", [False, True])
def test_questions_and_answers(assumed, capsys):
    paths = [path for path in sorted((FILES / "sheets").iterdir()) if path.suffix in (".csv", ".xlsx")]
    job = check_job(paths, Options(), assume_harmless=assumed)
    assert any(each.answered if assumed else each.questions for each in job.readings)
    assert found_in(job, capsys, own_words(job)) == {}


def test_facts_from_the_officer_are_given_as_they_were_understood(capsys):
    typed = {"ippc": "yes", "organic": "false", "situation": "permitted", "variant": "not_grazing"}
    job = check_job(
        [APPLICATION], Options(), answers={2: typed | {"built": "2016-03-01", "indoor_m2": "1.25"}}
    )
    shown = outputs(compute(job), capsys)
    assert foreign(" ".join(shown.values())) == set()
    assert all(each in shown["report"] for each in ("IPPC: ja", "Situatie: vergund", "1 maart 2016", "1,25"))


@pytest.mark.parametrize("most", [100, 0], ids=["short", "long"])
def test_the_situations_of_one_table_are_named_in_dutch(most, capsys, monkeypatch):
    monkeypatch.setattr(assessment_report, "SHORT_REPORT_LINES", most)
    job = check_job([APPLICATION], Options(), situations={"aanvraag.xlsx: permitted": "apart"})
    assert found_in(job, capsys) == {}


def test_an_english_word_or_a_key_is_noticed_and_an_option_is_not():
    said = "IPPC: yes; Variant: not_grazing; de stal is exceeded. Gebruik --situation 1=permitted."
    assert foreign(said) == {"yes", "not", "grazing", "exceeded"}
