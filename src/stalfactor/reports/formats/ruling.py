"""The lines under the rows of a table, each drawn as one thin rectangle.

WeasyPrint draws a lone border as two rectangles within a clipping path, cell by cell. That is a third of all
that a page of tables draws, and screens show seams between the cells.
"""

from contextlib import AbstractContextManager
from itertools import groupby
from typing import Any

from stalfactor.reports.formats.shortcuts import replaced


def _rule(cell: Any) -> tuple[Any, float, float] | None:
    """The colour, foot and thickness of a cell's border, if that is just a solid line under it."""
    style = cell.style
    is_plain = style["border_bottom_style"] == "solid" and style["visibility"] == "visible"
    if not is_plain or cell.border_top_width or cell.border_left_width or cell.border_right_width:
        return None
    colour = (
        style["color"] if style["border_bottom_color"] == "currentcolor" else style["border_bottom_color"]
    )
    return colour, round(cell.border_box_y() + cell.border_height(), 4), cell.border_bottom_width


def plain_rules() -> AbstractContextManager[None]:
    """Have WeasyPrint draw tables so. Their cells have no space between them."""
    from weasyprint import draw

    draw_table, draw_border = draw.draw_table, draw.draw_border
    ruled: set[Any] = set()

    def border(stream: Any, box: Any) -> None:
        if box not in ruled:
            draw_border(stream, box)

    def table(stream: Any, box: Any) -> None:
        if box.style["border_collapse"] == "collapse" or any(box.style["border_spacing"]):
            return draw_table(stream, box)
        rows = (row.children for group in box.children for row in group.children)
        lines = [(rule, list(cells)) for row in rows for rule, cells in groupby(row, _rule) if rule]
        ruled.update(cell for _, cells in lines for cell in cells)
        draw_table(stream, box)
        with stream.artifact(), stream.stacked():
            for (colour, foot, thickness), cells in lines:
                left, right = cells[0].border_box_x(), cells[-1].border_box_x() + cells[-1].border_width()
                if thickness:
                    stream.set_color(colour)
                    stream.rectangle(left, foot - thickness, right - left, thickness)
                    stream.fill()
        return None

    return replaced([(draw, "draw_table", table), (draw, "draw_border", border)])
