"""Each package as a scenario file that needs no other."""

import tomli_w

from stalfactor.messages import joined
from stalfactor.schemas.base import Text
from stalfactor.schemas.job import FORMAT
from stalfactor.targets.package_list import Package, Packages


def scenario_file(package: Package, parameters: str) -> bytes:
    """A package with the scenario that it comes on top of. `parameters` is the name or file of the set."""
    scenario = package.scenario
    title = Text.said(joined(" + ", scenario.title, package.describe()))
    data = scenario.model_dump(exclude_none=True) | {"title": {"en": title.en, "nl": title.nl}}
    if letterhead := scenario.advice.model_dump(exclude_defaults=True):
        data["advice"] = letterhead
    return tomli_w.dumps({"format": FORMAT, "parameters": parameters} | data).encode(errors="replace")


def scenario_files(found: Packages, parameters: str) -> dict[str, bytes]:
    """The files of all packages, numbered as they are listed."""
    return {
        f"package-{number}.toml": scenario_file(package, parameters)
        for number, package in enumerate(found.packages, start=1)
    }
