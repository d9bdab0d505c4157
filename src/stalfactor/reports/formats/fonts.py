"""The report's font as it is embedded: a cut of Source Sans 3 (SIL Open Font Licence).

scripts/prepare_fonts.py makes the files. Text that they lack uses a system font.
"""

import base64
from functools import cache

from stalfactor.shipped import TEMPLATES

_FILES = {400: "ReportSans-Regular.ttf", 600: "ReportSans-SemiBold.ttf"}


@cache
def addresses() -> dict[int, str]:
    """The font in each weight, as a data address."""
    return {
        weight: f"data:font/ttf;base64,{base64.b64encode((TEMPLATES / 'fonts' / name).read_bytes()).decode()}"
        for weight, name in _FILES.items()
    }
