"""Where the files that ship with the program are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds the data inside the package; a checkout has it at the top.
ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]
TABLES = ROOT / "factor_tables"
TEMPLATES = ROOT / "templates"
EXAMPLES = ROOT / "examples"
