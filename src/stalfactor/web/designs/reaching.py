"""What a design needs to reach a target: the packages of measures, each with its own address."""

from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.packages_job import SEARCHED, packages_job
from stalfactor.messages import Notice
from stalfactor.schemas.measures import KINDS
from stalfactor.targets.package_list import Package, Packages
from stalfactor.web.designs import address
from stalfactor.web.designs.design_form import Design
from stalfactor.web.exchange import Upload, Visit
from stalfactor.web.uploads import opened

OFFERED = {kind: KINDS[kind].label for kind in SEARCHED}
_MOST_SHOWN = 20


@dataclass(frozen=True)
class Reached:
    """A search, and the packages that the page shows with the address of each."""

    found: Packages
    shown: Sequence[tuple[Package, str]]

    @property
    def remarks(self) -> list[Notice]:
        """The doubts about these packages, and the notes of the search."""
        doubts = {doubt.code: doubt for each, _ in reversed(self.shown) for doubt in each.doubts}
        return [*doubts.values(), *self.found.notes]


def search(file: bytes, visit: Visit) -> Reached:
    """The packages for a scenario file, or else the one that comes nearest."""
    without = [kind for kind in OFFERED if visit.get(f"without.{kind}")]
    with opened([Upload("file", "design.toml", file)]) as sent:
        found = packages_job(sent.only(), visit.get("target"), Options(), without)
    shown = [found.lowest] if found.lowest and found.lowest.measures else found.packages[:_MOST_SHOWN]
    return Reached(found, [(each, address.packed(Design.of(each.scenario).untitled())) for each in shown])
