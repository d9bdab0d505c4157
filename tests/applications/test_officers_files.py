"""The files in cases/applications/sheets/. All are made up, and their totals are model-labelled."""

import json

import pytest
from sheet_cases import assess
from support import CASES

FOLDER = CASES / "applications" / "sheets"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
# What a reader of each file would answer, by the start of what the question quotes.
ANSWERS = {
    "house-closes.xlsx": {"Stal 1 sluit": "close:1"},
    "never-built.csv": {"Opmerking: Nooit": "leave_out"},
    "animals-in-sentence.docx": {"In de kapschuur": "add:6 HL1.100; 25 HB1.100"},
    "nulsituatie-eindbeeld.xlsx": {"Nulsituatie": "permitted", "Eindbeeld": "requested"},
    "fase-1-fase-2.ods": {"Fase: fase 1": "leave_out", "Fase: fase 2": "harmless", "Fase 1 duurt": "handled"},
    "cell-comment.xlsx": {"Moet 33.500": "places:33.500"},
    "struck-rows.xlsx": {"2 |": "leave_out", "4 |": "leave_out"},
    "alternative-sheet.xlsx": {"Beoogd nieuwbouw": "leave_out", "Alternatief": "handled"},
    "per-room.xlsx": {"Dierplaatsen per": "as_read", "Afdelingen": "times"},
    "waarvan-rows.pdf": {"Diercategorie: waarvan d": "leave_out", "Diercategorie: waarvan k": "leave_out"},
    "seasonal-average.xlsx": {"waarvan op stro": "harmless", "Toelichting": "places:120"},
}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_gives_its_totals_and_a_catch_does_so_once_it_is_answered(name):
    if name in ANSWERS:
        unanswered = assess(FOLDER / name)
        assert unanswered.questions and unanswered.total.total_kg
        assert not unanswered.total.complete and not unanswered.passed
    assessment = assess(FOLDER / name, ANSWERS.get(name))
    found = {f"{key}_kg": each.total_kg for key, each in assessment.situations.items()}
    assert found == {key: kg for key, kg in EXPECTED[name].items() if key.endswith("_kg") and kg}
    assert assessment.total.complete and not assessment.questions
