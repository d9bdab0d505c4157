"""The report's font, Source Sans 3 (SIL Open Font Licence), as it is embedded."""

import base64
import io
from functools import cache
from importlib.resources import files

WEIGHTS = (400, 600)
# Latin, Greek, punctuation, sub- and superscripts, arrows and mathematics. Other text uses a system font.
_CHARACTERS = [
    *range(0x20, 0x180),
    *range(0x391, 0x3CA),
    *range(0x2010, 0x20AD),
    *range(0x2190, 0x2194),
    *range(0x2212, 0x2266),
]


@cache
def addresses() -> dict[int, str]:
    """The font in each weight, as a data address."""
    from fontTools import subset, ttLib
    from fontTools.varLib.instancer import instantiateVariableFont

    data = (files("fontpkg_source_sans_3") / "files" / "SourceSans3[wght].ttf").read_bytes()
    font = ttLib.TTFont(io.BytesIO(data), recalcTimestamp=False)
    for table in ("GPOS", "GSUB", "GDEF", "BASE", "HVAR"):  # unused, and slow to read
        if table in font:
            del font[table]
    subsetter = subset.Subsetter(subset.Options(name_IDs=["*"], notdef_outline=True))
    subsetter.populate(unicodes=_CHARACTERS)
    subsetter.subset(font)
    found = {}
    for weight in WEIGHTS:
        stream = io.BytesIO()
        instantiateVariableFont(font, {"wght": weight}, updateFontNames=True).save(stream)
        found[weight] = f"data:font/ttf;base64,{base64.b64encode(stream.getvalue()).decode()}"
    return found
