"""Print the lowest allowed version of each dependency, as constraints for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in project["dependencies"]:
    print(re.sub(r"(?:\[.*\])?>=([\d.]+).*", r"==\1", requirement))  # a constraint takes no extras
