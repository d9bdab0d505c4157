"""From the codes in a PDF's strings to letters and their widths."""

import hashlib
import re
from collections.abc import Iterator
from typing import Any

_USUAL_WIDTH = 600  # thousandths of the font size, where a font gives none
_MOST_CODES = 0x10000
REMAPPED = "remapped"


def entry(holder: object, key: str, default: object = None) -> Any:
    """A value of a PDF dictionary, with any reference followed."""
    return holder[key] if isinstance(holder, dict) and key in holder else default


def _text(digits: bytes) -> str:
    return bytes.fromhex(digits.decode()).decode("utf-16-be", "replace")


def _unicode(font: object) -> dict[int, str]:
    """Its ToUnicode map (ISO 32000-1, 9.10.3)."""
    stream, found = entry(font, "/ToUnicode"), dict[int, str]()
    data = stream.get_data() if hasattr(stream, "get_data") else b""
    for kind, body in re.findall(rb"beginbf(char|range)(.*?)endbf", data, re.DOTALL):
        if kind == b"char":
            found |= {
                int(code, 16): _text(text) for code, text in re.findall(rb"<(\w+)>\s*<((?:\w\w)*)>", body)
            }
            continue
        for low, high, start in re.findall(rb"<(\w{1,4})>\s*<(\w{1,4})>\s*<(\w{4})>", body):
            codes = range(int(low, 16), int(high, 16) + 1)
            found |= {
                code: _text(b"%04x" % ((int(start, 16) + step) % _MOST_CODES))
                for step, code in enumerate(codes)
            }
    return found


def _wide_widths(listed: Any) -> Iterator[tuple[int, float]]:
    """The W array of a composite font (9.7.4.3)."""
    items = (each.get_object() for each in listed)
    for first in items:
        following = next(items)
        if isinstance(following, list):
            yield from enumerate((float(each.get_object()) for each in following), start=int(first))
        else:
            width = float(next(items))
            yield from ((code, width) for code in range(max(0, first), min(following + 1, _MOST_CODES)))


def _shapes(font: object, inner: object) -> str:
    """The hash of a composite font's file, unless a table makes its codes draw other glyphs."""
    if entry(font, "/Encoding") != "/Identity-H" or entry(inner, "/CIDToGIDMap", "/Identity") != "/Identity":
        return REMAPPED
    described = entry(inner, "/FontDescriptor")
    file = entry(described, "/FontFile2", entry(described, "/FontFile3"))
    return hashlib.sha256(file.get_data()).hexdigest() if hasattr(file, "get_data") else REMAPPED


def _undefined(font: object) -> list[int]:
    """The codes that its encoding maps to the glyph for an unknown character (9.7.6.3)."""
    encoding = entry(font, "/Encoding")
    data = encoding.get_data() if hasattr(encoding, "get_data") else b""
    return [int(code, 16) for code in re.findall(rb"<([0-9a-f]{4})> 0\b", data)]


class Font:
    """As much of a font as is needed to tell what it writes, and where."""

    def __init__(self, font: object) -> None:
        self._font, self.letters, self._usual = font, _unicode(font), float(_USUAL_WIDTH)
        self._is_wide = entry(font, "/Subtype") == "/Type0"
        self.shapes = ""
        if self._is_wide:
            inner = entry(font, "/DescendantFonts")[0].get_object()
            self.shapes = _shapes(font, inner)
            self._widths, self._usual = (
                dict(_wide_widths(entry(inner, "/W", ()))),
                float(entry(inner, "/DW", 1000)),
            )
        else:
            widths = (float(each.get_object()) for each in entry(font, "/Widths", ()))
            self._widths = dict(enumerate(widths, start=int(entry(font, "/FirstChar", 0))))

    @property
    def lacking(self) -> list[str]:
        """The letters that it is used for, but has no shape for."""
        return [self.letters[code] for code in _undefined(self._font) if code in self.letters]

    def read(self, codes: bytes) -> Iterator[tuple[str, float]]:
        """Each letter, with its width in font sizes."""
        step = 2 if self._is_wide else 1
        for start in range(0, len(codes), step):
            own = codes[start : start + step]
            code, plain = int.from_bytes(own), "\ufffd" if self._is_wide else own.decode("cp1252", "replace")
            yield self.letters.get(code, plain), self._widths.get(code, self._usual) / 1000
