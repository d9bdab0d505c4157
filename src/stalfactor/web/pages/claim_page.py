"""Checking a single claim, from a form."""

from stalfactor.applications.claim_values import typed_claim
from stalfactor.errors import InputError
from stalfactor.jobs.check_job import check_job
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.messages import msg
from stalfactor.permits.field_labels import FACTS
from stalfactor.tables.grids import TableOptions
from stalfactor.web.exchange import Reply, Visit
from stalfactor.web.pages import assessment_view
from stalfactor.web.pages.claim_fields import Fact, respelt
from stalfactor.web.rendering import render
from stalfactor.web.uploads import opened

_USUAL = ("housing_code", "techniques", "places", "claimed_factor", "built", "ippc")
_RARE = ("claimed_kg", "claimed_reduction_pct", "feed_measures", "permitted", "variant", *FACTS)
_REQUIRED = ("housing_code", "places")
_EXAMPLE = {
    "housing_code": "HD5.100",
    "techniques": "LW2.5",
    "places": "2000",
    "claimed_factor": "0,15",
    "built": "2021",
    "ippc": "yes",
}


def page(visit: Visit) -> Reply:
    """The form, and under it the verdict."""
    given = visit.fields
    if visit.get("example") and "housing_code" not in given:
        given = _EXAMPLE | ({"claimed_factor": "0.15"} if visit.lang == "en" else {})
    facts = {
        key: Fact(key, respelt(key, given.get(key, "").strip(), visit), visit.lang)
        for key in (*_USUAL, *_RARE)
    }
    if "housing_code" not in given:  # a link from the lists brings its code, and asks for no verdict yet
        facts["housing_code"] = Fact("housing_code", visit.get("code"), visit.lang)
    errors = {key: error for key, fact in facts.items() if (error := fact.error)}
    # A change of language sends the form too, however far it has been filled in.
    is_half = visit.get("typed_in") and not all(facts[key].text for key in _REQUIRED)
    if is_sent := "housing_code" in given and not is_half:
        errors |= {key: msg("Fill it in.") for key in _REQUIRED if not facts[key].text}
    context: dict[str, object] = {
        "usual": [facts[key] for key in _USUAL],
        "rare": [facts[key] for key in _RARE],
        "errors": errors,
        "error": None,
        "assessment": None,
        "kept": {"view": "claim"},
    }
    if is_sent and not errors:
        try:
            claim = typed_claim(
                {key: fact.settled for key, fact in facts.items() if fact.text}, TableOptions()
            )
            with opened(()):
                result = compute(check_job([], Options(), single=claim, case=visit.get("case")))
            if visit.get("download"):
                return assessment_view.download(result, visit, claim.housing_code)
            context |= assessment_view.shown(result.value)
        except InputError as error:
            context["error"] = error
    return render("claim", visit, 400 if errors or context["error"] else 200, **context)
