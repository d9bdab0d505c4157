"""The coded messages of factors, herds and sweeps."""

from support import EXAMPLES, as_json

from stalfactor.messages import notice
from stalfactor.schemas.base import Text

LESS_PROTEIN = ("sweep", "fattening_pigs", "--vary", "low_protein.reduction_g_kg=0,60")


def texts(answer, kind):
    assert all(each["code"] for each in answer["messages"])
    return [each["text"] for each in answer["messages"] if each["kind"] == kind]


def test_a_weighed_factor_gives_its_warnings_and_notes_with_codes():
    answer = as_json("run", EXAMPLES / "new_design.toml", "--draws", 0)
    assert texts(answer, "warning") == answer["warnings"]
    assert texts(answer, "remark") == answer["notes"] + answer["slurry_model"]["notes"] != []


def test_a_herd_gives_each_message_with_its_group():
    answer = as_json("slurry", EXAMPLES / "herd.toml")
    assert texts(answer, "warning")[: len(answer["warnings"])] == answer["warnings"] != []
    for index, group in enumerate(answer["groups"]):
        own = {each["text"] for each in answer["messages"] if each["row"] == index}
        assert own >= set(group["warnings"])


def test_a_sweep_tells_which_scenario_is_warned_of():
    answer = as_json(*LESS_PROTEIN)
    assert texts(answer, "warning") == answer["warnings"]
    assert [each["row"] for each in answer["messages"] if each["code"] == "protein_too_low"] == [1]


def test_a_composed_text_equals_the_same_words_from_a_file():
    said = Text.said(notice("some_code", "Fattening pigs"))
    assert len({said, Text(**said.plain())}) == 1
    assert said != Text.of(said.en)
