"""A report's HTML without what costs WeasyPrint time and shows nothing."""

import base64
import re

from stalfactor.reports.formats import fonts

CHART = re.compile(r'(?<= src=")data:image/svg\+xml;base64,([^"]*)')
# The marks for reading figures back, each of which would be a box of its own, and the space between cells.
_UNSEEN = re.compile(r'<span data-figure="[^"]*">([^<]*)</span>| data-printed="[^"]*"|(?<=</t[dhr]>)\s+')
_GROUP = re.compile(rb"<g( [^>]*)?(?<!/)>|</g>")
_NAME_ONLY = re.compile(rb'( id="[^"]*")?')


def _ungrouped(svg: bytes) -> bytes:
    """Without the groups that only name their content, which are half of what matplotlib writes."""
    is_kept: list[bool] = []

    def tag(found: re.Match[bytes]) -> bytes:
        if found[0] == b"</g>":
            return found[0] * is_kept.pop()
        is_kept.append(not _NAME_ONLY.fullmatch(found[1] or b""))
        return found[0] * is_kept[-1]

    return _GROUP.sub(tag, svg)


def lean(html: str) -> tuple[str, dict[str, bytes]]:
    """The HTML, and by their new addresses the fonts and charts, which are slow to parse as part of it."""
    parts: dict[str, bytes] = {}

    def chart(found: re.Match[str]) -> str:
        address = f"part:chart-{len(parts)}"
        parts[address] = _ungrouped(base64.b64decode(found[1]))
        return address

    for weight, embedded in fonts.addresses().items():
        parts[f"part:font-{weight}"] = base64.b64decode(embedded.partition(",")[2])
        html = html.replace(embedded, f"part:font-{weight}", 1)
    return _UNSEEN.sub(lambda found: found[1] or "", CHART.sub(chart, html)), parts
