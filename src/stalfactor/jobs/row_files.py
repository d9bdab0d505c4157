"""Edition and herd files: lists of rows, each naming its input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from stalfactor import limits
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError, located
from stalfactor.inputs.derivation_files import Excretion, read_derivation
from stalfactor.inputs.scenario_files import read_scenario, with_campaigns, with_trials_of
from stalfactor.inputs.toml_files import Data, extend
from stalfactor.measurements.campaign_files import read_campaign
from stalfactor.measurements.tried_scenarios import read_either_model, read_system
from stalfactor.messages import joined, msg, notice
from stalfactor.schemas.base import Text
from stalfactor.schemas.checking import checked
from stalfactor.schemas.job import SUBJECTS, Row, Subject
from stalfactor.schemas.legal_list import LegalList
from stalfactor.schemas.measures.measure import Reducing
from stalfactor.schemas.scenario import Scenario

FOLDERS = {
    "scenario": "scenarios",
    "anchor_scenario": "scenarios",
    "derivation": "derivations",
    "slurry": "slurry",
    "campaign": "campaigns",
}


def _titled(title: Text, measures: Sequence[Reducing]) -> Text:
    """The title of an input with a row's measures, so that the row is not taken for the bare input."""
    return Text.said(joined(" + ", title, *(each.describe() for each in measures)))


def _changed(scenario: object, changes: object) -> Scenario:
    """A row's scenario with some inputs changed, as by a file that extends it."""
    if not (isinstance(scenario, Scenario) and isinstance(changes, dict)):
        raise InputError(
            notice("changes_without_scenario", "the changes cannot be made"),
            msg("Give a row with a scenario a table of inputs, such as changes.channel = [...]."),
            place="changes",
        )
    try:
        if "own_trial" in changes:
            raise InputError(
                notice("own_trial_among_changes", "an own trial is no change of the house"),
                msg("Give it on the row itself, as [[row.own_trial]]."),
                place="own_trial",
            )
        base = scenario.plain()
        merged = with_trials_of(base, changes, extend(base, changes))
        changed = checked(Scenario, {"title": scenario.title} | merged)
    except InputError as error:
        error.within("changes", ".")
        raise
    return changed.changed(parameters=scenario.parameters)


@dataclass
class RowReader:
    """Reads the rows of one file, and each file that they name once."""

    path: Path
    excretion: Excretion | None = None
    home: LegalList | None = None  # the list in which a derivation finds its reference
    _read: dict[tuple[str, Path], Subject] = field(default_factory=dict)

    def subject(self, key: str, name: object) -> Subject:
        """The input that a row names under a key."""
        path = locate(name, FOLDERS[key], beside=self.path)
        if (key, path) not in self._read:
            readers: dict[str, Callable[[Path], Subject]] = {
                "derivation": lambda file: read_derivation(file, self.excretion, home=self.home),
                "campaign": read_campaign,
                "slurry": read_either_model,
                "scenario": read_system,
            }
            self._read[key, path] = readers.get(key, read_scenario)(path)
        return self._read[key, path]

    def _tried(self, scenario: object, bare: object, own: Data) -> Scenario:
        """A row's scenario with the row's own trials. `bare` is the scenario before the row's measures."""
        if not (isinstance(scenario, Scenario) and isinstance(bare, Scenario)):
            raise InputError(
                notice("own_trial_misplaced", "an own trial cannot be used here"),
                msg("Remove it. It counts only in the scenario of a system, for the pig-house model."),
                place="own_trial",
            )
        own = {key: with_campaigns(value, self.path, read_campaign) for key, value in own.items()}
        trials = with_trials_of(bare.plain(), own, scenario.plain() | own)["own_trial"]
        return checked(Scenario, dict(scenario) | {"own_trial": trials})

    def row(self, entry: object) -> Row:
        """A row with its input read, and its own measures and trials added."""
        if not isinstance(entry, dict):
            raise InputError(
                notice("not_a_table", "this is not a table"),
                msg("Write each row under a heading in double brackets."),
            )
        data = dict(entry)
        if "listed" in data:
            raise InputError(
                notice("listed_factor_typed", "a listed factor is looked up, not typed"),
                msg("Give the rav or omgevingsregeling code."),
                place="listed",
            )
        measures = data.pop("measure", [])
        for key in FOLDERS.keys() & data.keys():
            with located(self.path, key):
                data[key] = self.subject(key, data[key])
        if "changes" in data:
            data["scenario"] = _changed(data.get("scenario"), data.pop("changes"))
        unmeasured = data.get("scenario")
        if measures and (key := next((key for key in SUBJECTS if key in data), "")):
            if key == "campaign" or not isinstance(measures, list):
                remedy = msg(
                    "Give a list of measures to a row with a scenario, a derivation or a slurry file."
                )
                raise InputError(
                    notice("row_takes_no_measures", "the measures cannot be added"), remedy, place="measure"
                )
            bare = data[key]
            data[key] = checked(type(bare), dict(bare) | {"measure": [*bare.measure, *measures]})
            data.setdefault("title", _titled(bare.title, data[key].measure[len(bare.measure) :]))
        own = {"own_trial": data.pop("own_trial")} if "own_trial" in data else {}
        if own or (measures and unmeasured and unmeasured.own_trial):
            data["scenario"] = self._tried(data.get("scenario"), unmeasured, own)
        return checked(Row, data)

    def rows(self, entries: object, key: str) -> list[Row]:
        """All rows under a key."""
        if not isinstance(entries, list) or not entries:
            raise InputError(
                notice("file_without_rows", "the file has no [[{key}]]", key=key),
                msg("Add at least one."),
                place=key,
                file=self.path,
            )
        limits.enforce(len(entries), limits.EDITION_ROWS, msg("rows"), msg("Split the file."), self.path)
        rows = []
        for number, entry in enumerate(entries, start=1):
            try:
                rows.append(self.row(entry))
            except InputError as error:
                if error.file in ("", str(self.path)):
                    error.file = str(self.path)
                    error.within(f"{key}[{number}]", ".")
                raise
        return rows
