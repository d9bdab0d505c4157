"""The sections of an advice in their order, at a size of type that keeps them on one page or two."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.advice.factor_advice import Advice
from stalfactor.jobs.results import AnyResult
from stalfactor.language import Language
from stalfactor.messages import Message, msg
from stalfactor.reports.advice import advice_doubts
from stalfactor.reports.advice import advice_sections as sections
from stalfactor.reports.advice.advice_blocks import Block, Paragraph, Span, Words, pieces
from stalfactor.reports.advice.advice_evidence import evidence
from stalfactor.reports.formats.figure_references import Ref
from stalfactor.version import __version__

_SIZES_PT = (10.0, 9.5, 9.0, 8.5, 8.0, 7.5)
_SMALLEST_FOR_CAUTIONS_PT = 8.5  # below this, cautions give way; doubts never do
_SMALLEST_FOR_ONE_PAGE_PT = 9.0
# An estimate of the layout, on the safe side for both formats. Lengths are in sizes of the type.
_WIDTH_PT, _TWO_PAGES_PT = 480, 1430
_CHARACTER, _LINE, _CELL_MARGINS_PT = 0.44, 1.24, 11
_SPACE = {"title": 1.4, "heading": 1.2, "verdict": 1.6, "alert": 1.2, "point": 0.2, "signature": 1.5}
_USUAL_SPACE, _ROW_SPACE = 0.4, 0.3


@dataclass(frozen=True)
class Pages:
    """The blocks of an advice, the size of their type, and the warnings that they quote in full."""

    blocks: list[Block]
    size_pt: float
    quoted: Sequence[Message]


def _height_pt(blocks: Sequence[Block], size: float, language: Language) -> float:
    def lines(words: Words | Span, width_pt: float) -> int:
        length = 0 if isinstance(words, Span) else sum(map(len, pieces(words, language)))
        return math.ceil(length * _CHARACTER * size / width_pt)

    height = 0.0
    for block in blocks:
        if isinstance(block, Paragraph):
            height += lines(block.words, _WIDTH_PT) * _LINE + _SPACE.get(block.style, _USUAL_SPACE)
            continue
        widths = [_WIDTH_PT * share / sum(block.shares) - _CELL_MARGINS_PT for share in block.shares]
        for row in filter(None, (block.head, *block.rows)):
            height += max(map(lines, row, widths)) * _LINE + _ROW_SPACE
    return height * size


def pages(result: AnyResult, advice: Advice, r: Ref, language: Language) -> Pages:
    """The advice of a result, whose JSON is `r`."""
    computed_with = msg(
        "Computed with stalfactor {version} and parameter set {name}. The annexes in the PDF let anyone "
        "recompute it.",
        version=__version__,
        name=result.job.setup.parameters.name,
    )
    before = [
        *sections.letterhead(advice),
        *sections.verdict(advice, r),
        *sections.system(advice),
        *sections.picture(advice, r),
        *sections.maximum_values(advice, r),
        *sections.conditions(advice, r),
        *sections.comparable_systems(advice, r),
    ]
    after = [
        *sections.route(advice, r),
        *sections.measuring_plan(advice, r),
        *sections.signature(advice, computed_with),
    ]
    doubts, cautions = advice_doubts.doubts(advice.factor), advice_doubts.cautions(advice.factor)
    points = [*doubts, *cautions]
    whole = [*before, *evidence(advice, r, points, 0), *after]
    for size in (size for size in _SIZES_PT if size >= _SMALLEST_FOR_ONE_PAGE_PT):
        if _height_pt(whole, size, language) <= _TWO_PAGES_PT / 2:
            return Pages(whole, size, points)
    attempts = [(size, len(cautions)) for size in _SIZES_PT if size > _SMALLEST_FOR_CAUTIONS_PT]
    attempts += [(_SMALLEST_FOR_CAUTIONS_PT, count) for count in range(len(cautions), -1, -1)]
    attempts += [(size, 0) for size in _SIZES_PT if size < _SMALLEST_FOR_CAUTIONS_PT]
    rest_pt: dict[float, float] = {}
    for size, count in attempts:
        points = [*doubts, *cautions[:count]]
        middle = list(evidence(advice, r, points, len(cautions) - count))
        if size not in rest_pt:
            rest_pt[size] = _height_pt([*before, *after], size, language)
        if rest_pt[size] + _height_pt(middle, size, language) <= _TWO_PAGES_PT:
            break
    return Pages([*before, *middle, *after], size, points)
