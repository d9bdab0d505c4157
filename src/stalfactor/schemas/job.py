"""Jobs: everything that a result depends on, with no reference to any file.

A job is what a PDF or a build carries, and what `verify` recomputes from.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from stalfactor import limits
from stalfactor.errors import InputError, suggest
from stalfactor.messages import msg, notice
from stalfactor.schemas.advice import AdviceInputs
from stalfactor.schemas.annex import AnnexInputs
from stalfactor.schemas.application import CheckJob
from stalfactor.schemas.base import Document, Model, Name, Positive, Text
from stalfactor.schemas.campaign import Campaign
from stalfactor.schemas.derivation import Derivation
from stalfactor.schemas.legal_list import Kilograms, LegalList, Listed
from stalfactor.schemas.measured_house import MeasuredHouse, PublishedFigure
from stalfactor.schemas.measures.measure import Reducing
from stalfactor.schemas.scenario import Scenario, SlurryCase
from stalfactor.schemas.setup import Release, Setup

FORMAT = 1
DEFAULT_DRAWS = 1_000
DEFAULT_SEED = 1
SUBJECTS = ("scenario", "derivation", "slurry", "campaign")
Subject: TypeAlias = Scenario | Derivation | SlurryCase | Campaign


class Row(Model):
    """One factor to compute. `anchor` is the id of a measured row that replaces the listed reference."""

    id: Name
    title: Text | None = None
    scenario: Scenario | None = None
    derivation: Derivation | None = None
    slurry: SlurryCase | None = None
    campaign: Campaign | None = None
    method: Literal["slurry_model"] | None = None
    indicative: bool = False
    anchor: Name | None = None
    anchor_scenario: Scenario | None = None
    rav: Name | None = None
    omgevingsregeling: Name | None = None
    listed: Listed | None = None
    new_code: Name | None = None  # for a system that the annex does not have yet
    system_number: Name | None = None  # of that new system

    @property
    def subject(self) -> Subject:
        """The input that the factor is computed from."""
        return next(getattr(self, key) for key in SUBJECTS if getattr(self, key) is not None)

    @property
    def measures(self) -> Sequence[Reducing]:
        """The measures that the input states. A campaign states none."""
        subject = self.scenario or self.slurry or self.derivation
        return subject.measure if subject else []

    @model_validator(mode="after")
    def _one_subject(self) -> Self:
        if sum(getattr(self, key) is not None for key in SUBJECTS) != 1:
            raise InputError(
                notice("row_input_unclear", "the row's input is unclear"),
                msg("Give exactly one of: {subjects}.", subjects=", ".join(SUBJECTS)),
            )
        if self.method and not (self.scenario or self.slurry):
            raise InputError(
                notice("slurry_without_scenario", "the slurry model needs a scenario"),
                msg("Remove the key."),
                place="method",
            )
        if (self.anchor and not self.scenario) or (self.anchor_scenario and not self.anchor):
            raise InputError(
                notice("anchor_without_scenario", "only a scenario can be anchored on a measured row"),
                msg("Remove the key."),
                place="anchor",
            )
        return self


class FactorJob(Model):
    """One factor. A job that was stored without `advice` gives none."""

    kind: Literal["factor"] = "factor"
    setup: Setup
    row: Row
    advice: AdviceInputs | None = None


class EditionJob(Document):
    """A table of factors."""

    kind: Literal["edition"] = "edition"
    name: Annotated[str, Field(pattern=r"^\w[\w. -]{0,99}$")]
    setup: Setup
    row: Annotated[list[Row], Field(min_length=1, max_length=limits.EDITION_ROWS)]
    annex: AnnexInputs | None = None

    def find(self, row_id: str) -> Row:
        """The row with an id."""
        for row in self.row:
            if row.id == row_id:
                return row
        raise InputError(
            notice("unknown_row_id", "there is no row '{row_id}'", row_id=row_id),
            suggest(row_id, [row.id for row in self.row]),
        )

    @model_validator(mode="after")
    def _linked(self) -> Self:
        seen: set[str] = set()
        measured = {row.id: row.campaign.days[0].category for row in self.row if row.campaign}
        for number, row in enumerate(self.row, start=1):
            if row.id in seen:
                raise InputError(
                    notice("row_id_twice", "the id '{id}' is used twice", id=row.id),
                    msg("Give each row its own."),
                    place=f"row[{number}].id",
                )
            seen.add(row.id)
            if row.anchor and row.scenario and measured.get(row.anchor) != row.scenario.category:
                problem = notice(
                    "anchor_not_measured",
                    "'{anchor}' is not a measured row of the same category",
                    anchor=row.anchor,
                )
                raise InputError(
                    problem, msg("Name the id of a row with a campaign."), place=f"row[{number}].anchor"
                )
        return self


class Group(Model):
    """A part of a herd."""

    places: Positive
    row: Row


class HerdJob(Document):
    """The slurry of several categories."""

    kind: Literal["herd"] = "herd"
    setup: Setup
    group: Annotated[list[Group], Field(min_length=1, max_length=100)]


class Outcome(Model):
    """What a stored build gave for a row."""

    factor: float
    anchored_factor: float | None
    weighed_factor: float | None = None


class AsPrinted(Model):
    """The factors that a stored build printed: each row's recommended one, and each system's proposed one."""

    rows: dict[str, Annotated[Decimal, Field(ge=0, le=10**9)] | None] = {}
    systems: dict[str, Kilograms] = {}


class DiffJob(Model):
    """Two editions. A side that was read from a build also has the results stored with it.

    Where only one has an annex, `listed` is the other's annex V, if that is known.
    """

    kind: Literal["diff"] = "diff"
    old: EditionJob
    new: EditionJob
    old_results: dict[str, Outcome] = {}
    new_results: dict[str, Outcome] = {}
    old_printed: AsPrinted = AsPrinted()
    new_printed: AsPrinted = AsPrinted()
    listed: LegalList | None = None

    @property
    def setup(self) -> Setup:
        """The setup of the newer side."""
        return self.new.setup


class PublishedCase(Model):
    """An input with the figures that a publication prints for it."""

    source: Name
    row: Row
    figure: list[PublishedFigure]


class ValidationJob(Model):
    """Houses to predict, with the listed factor of each by name, and published figures to recompute."""

    kind: Literal["validation"] = "validation"
    setup: Setup
    houses: Annotated[list[MeasuredHouse], Field(min_length=1, max_length=200)]
    listed: dict[str, Listed]
    published: list[PublishedCase] = []
    scrubber_list: LegalList | None = None
    others: list[Setup] = []  # the sets to show beside that of `setup`

    @property
    def labels(self) -> dict[str, Text]:
        """The label of each published figure in both languages."""
        figures = (figure for case in self.published for figure in case.figure)
        return {each.label: Text(en=each.label, nl=each.label_nl or each.label) for each in figures}


Job: TypeAlias = FactorJob | EditionJob | HerdJob | CheckJob | DiffJob | ValidationJob


class StoredJob(Model):
    """The file inputs.json. Release 1.0.0 did not yet record its rules."""

    rules: Release = "1.0.0"
    job: Annotated[Job, Field(discriminator="kind")]


def under(rules: Release, job: Job) -> Job:
    """A stored job under the rules of the release that wrote it. An older side of a diff names its own."""
    if isinstance(job, DiffJob):
        return job.changed(old=under(rules, job.old), new=under(rules, job.new))
    return job if "rules" in job.setup.model_fields_set else job.changed(setup=job.setup.changed(rules=rules))
