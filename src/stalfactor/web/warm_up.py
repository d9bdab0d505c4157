"""What a new worker does first, so that no visitor waits for imports, lists or trials."""

import gc
import os

from stalfactor.schemas.categories import PIG_CATEGORIES
from stalfactor.schemas.measures import KINDS
from stalfactor.schemas.measures.other_measure import OtherMeasure
from stalfactor.web.designs import address
from stalfactor.web.designs.design_form import Design, reference
from stalfactor.web.exchange import Visit
from stalfactor.web.pages import check_page, claim_page, design_page, lists_page

_POLITENESS = 10


def _settle() -> None:
    """What is loaded now stays, so the search for cycles can pass it by."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pages() -> None:
    """Weigh every kind of step, and solve the water of each reference housing."""
    every_measure = {kind: "1" for kind, each in KINDS.items() if each is not OtherMeasure} | {
        "pit_water.water_kg": "1"
    }
    whole = Design(PIG_CATEGORIES[0], {**reference(PIG_CATEGORIES[0]).texts, **every_measure})
    design_page.page(Visit("nl", {"design": address.packed(whole), "worked": "1"}))
    claim_page.page(Visit("nl", {"example": "1"}))
    check_page.page(Visit("nl"))
    lists_page.page(Visit("nl"))
    _settle()


def checks() -> None:
    """Check the example."""
    check_page.page(Visit("nl", {"example": "1"}))
    _settle()


def documents() -> None:
    """Load what draws and typesets, and from then on give way to the other workers."""
    if hasattr(os, "nice"):
        os.nice(_POLITENESS)
    from stalfactor.reports.proposal import proposal_report  # noqa: F401

    check_page.page(Visit("nl"))
    _settle()
