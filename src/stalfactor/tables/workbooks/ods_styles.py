"""What the styles of an ODS say: struck and raised text, hidden sheets, page headers and footers."""

from collections import defaultdict

_FIELDS = {
    f"text:{name}"
    for name in ("sheet-name", "page-number", "page-count", "date", "time", "title", "file-name")
}
_MARGINS = ("style:header", "style:footer")
_LINE = "style:text-line-through-style"
_KEPT = (_LINE, "style:text-position", "table:display")


class Styles:
    """Collects the styles while a part is walked."""

    def __init__(self) -> None:
        self.margins: dict[str, list[str]] = defaultdict(list)  # by the name of a kind of page
        self._styles: dict[str, dict[str, str]] = {}
        self._style: dict[str, str] = {}
        self._page: list[str] = []
        self._shown = self._field = False

    def get(self, name: str | None, key: str) -> str | None:
        """A property of a style, or else of those that it is based on."""
        for _ in self._styles:  # they may form a circle
            if (style := self._styles.get(name or "")) is None:
                break
            if key in style:
                return style[key]
            name = style.get("style:parent-style-name")
        return None

    def struck(self, name: str | None) -> bool | None:
        """Whether a style strikes text out, or None if it leaves that open."""
        line = self.get(name, _LINE)
        return None if line is None else line != "none"

    def raised(self, name: str | None) -> bool:
        """Whether a style is superscript."""
        return not (self.get(name, "style:text-position") or "0").startswith(("0", "-", "sub"))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take an opening tag."""
        if tag == "style:style":
            self._style = self._styles[attributes.get("style:name", "")] = dict(attributes)
        elif tag == "style:master-page":
            self._page = self.margins[attributes.get("style:name", "")]
        elif tag.startswith(_MARGINS) and not tag.endswith(("-style", "-properties")):
            self._shown = attributes.get("style:display") != "false"
        elif self._shown and tag == "text:p":
            self._page.append("")
        elif tag == "text:s":
            self.text(" ")
        self._field = tag in _FIELDS
        if kind := attributes.get("style:text-line-through-type"):  # LibreOffice may give only this
            self._style[_LINE] = kind
        self._style.update({key: attributes[key] for key in _KEPT if key in attributes})

    def end(self, tag: str) -> None:
        """Take a closing tag."""
        self._field = False
        if tag == "style:style":
            self._style = {}
        elif tag.startswith(_MARGINS):
            self._shown = False

    def text(self, text: str) -> None:
        """Take text, of which only that of a page header or footer counts."""
        if self._shown and self._page and not self._field:
            self._page[-1] += text
