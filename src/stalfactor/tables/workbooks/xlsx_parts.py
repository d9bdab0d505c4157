"""The parts of an XLSX beside its cells: how they refer to each other, comments and drawings."""

import posixpath
import re
import zipfile
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from stalfactor.tables.cell_looks import EMU, Looks, Merge, could_hold_text
from stalfactor.tables.workbooks.sheet_grid import column_number

DIGITS = "0123456789"
_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")
_DRAWN = ("cxnSp", "contentPart", "relIds", "prstGeom[@prst='line']")  # a line, ink or a diagram


def cell_range(reference: str) -> Merge:
    """The cells of a reference such as B2:C3."""
    first, _, last = reference.replace("$", "").partition(":")
    (top, left), (bottom, right) = (
        (int(each[len(each.rstrip(DIGITS)) :]), column_number(each.rstrip(DIGITS)))
        for each in (first, last or first)
    )
    return Merge(top, left, bottom, right)


def unescaped(text: str) -> str:
    """Text with its control characters."""
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def tree(archive: zipfile.ZipFile, name: str) -> Element:
    """A small part, parsed."""
    return ElementTree.fromstring(archive.read(name), forbid_dtd=True)


def _relations(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def related(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of the parts that a part refers to, by id."""
    folder = posixpath.dirname(part)
    return {
        each.attrib["Id"]: (
            each.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
        )
        for each in tree(archive, _relations(part))
    }


def _drawing(root: Element, looks: Looks) -> None:
    for fallback in root.findall(".//{*}Fallback"):
        fallback.clear()
    for anchor in root:
        for box in anchor.iterfind(".//{*}txBody"):
            lines = (
                "".join(t.text or " " for t in line.iter() if t.tag.endswith(("}t", "}br"))) for line in box
            )
            looks.note(0, 0, " ".join(lines))
        size = anchor.find(".//{*}ext[@cx]")
        large = size is None or could_hold_text(*(int(size.attrib[key]) / EMU for key in ("cx", "cy")))
        drawn = any(anchor.find(f".//{{*}}{name}") is not None for name in _DRAWN)
        if drawn or (large and anchor.find(".//{*}blip") is not None):
            looks.pictures.append(int(anchor.findtext(".//{*}from/{*}row", "-1")) + 1)


def add_extras(archive: zipfile.ZipFile, part: str, looks: Looks) -> None:
    """Keep the comments, the text boxes, the pictures and the embedded objects of a sheet."""
    present = set(archive.namelist())
    parts = list(related(archive, part).values()) if _relations(part) in present else []
    threaded = set()
    for kind, name in sorted(parts, reverse=True):  # threads first
        if kind in ("oleObject", "package"):
            looks.pictures.append(0)
        elif name not in present:
            continue
        elif kind == "drawing":
            _drawing(tree(archive, name), looks)
        elif kind == "threadedComment":
            for each in tree(archive, name).iterfind("{*}threadedComment"):
                threaded.add(each.attrib["ref"])
                looks.note(*cell_range(each.attrib["ref"])[:2], each.findtext("{*}text", ""))
        elif kind == "comments":
            for each in tree(archive, name).iterfind("{*}commentList/{*}comment"):
                if each.attrib["ref"] not in threaded:  # Excel repeats a thread here, for its older versions
                    text = "".join(t.text or "" for t in each.iterfind(".//{*}t"))
                    looks.note(*cell_range(each.attrib["ref"])[:2], unescaped(text))
