"""Cut the reports' font from Source Sans 3, and write it to templates/fonts/.

Run it after changing the characters. Its licence reserves the name, so the cut is called Report Sans.
"""

import io
from importlib.resources import files
from pathlib import Path

from fontTools import subset, ttLib
from fontTools.varLib.instancer import instantiateVariableFont

FOLDER = Path(__file__).resolve().parents[1] / "templates" / "fonts"
STYLES = {400: "Regular", 600: "SemiBold"}
# Latin, accents, Greek, punctuation, sub- and superscripts, arrows and mathematics.
CHARACTERS = [
    *range(0x20, 0x180),
    *range(0x300, 0x30B),
    *range(0x391, 0x3CA),
    *range(0x2010, 0x20AD),
    *range(0x2190, 0x2194),
    *range(0x2202, 0x2266),
]
_NAMING = (1, 3, 4, 6, 16, 25)  # the entries of a font's name table that hold its name


def main() -> None:
    """Write a font for each weight, and the licence."""
    package = files("fontpkg_source_sans_3")
    data = (package / "files" / "SourceSans3[wght].ttf").read_bytes()
    font = ttLib.TTFont(io.BytesIO(data), recalcTimestamp=False)
    for table in ("GPOS", "GSUB", "GDEF", "BASE", "HVAR"):  # unused, and slow to read
        if table in font:
            del font[table]
    subsetter = subset.Subsetter(subset.Options(name_IDs=["*"], notdef_outline=True))
    subsetter.populate(unicodes=CHARACTERS)
    subsetter.subset(font)
    for weight, style in STYLES.items():
        cut = instantiateVariableFont(font, {"wght": weight}, updateFontNames=True)
        del cut["STAT"]
        cut["name"].names = [each for each in cut["name"].names if each.nameID < 256]
        for each in cut["name"].names:
            if each.nameID in _NAMING:
                name = str(each).replace("Source Sans 3", "Report Sans")
                each.string = name.replace("SourceSans3", "ReportSans")
        cut.save(FOLDER / f"ReportSans-{style}.ttf")
    (FOLDER / "LICENSE").write_bytes((package / "LICENSE").read_bytes())


if __name__ == "__main__":
    main()
