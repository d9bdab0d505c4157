"""What an applicant's own trials do to the verdict on a claim."""

from stalfactor.factors.weighed import Weighed
from stalfactor.messages import Notice, notice
from stalfactor.schemas.scenario import Scenario

NEEDS_MEASUREMENTS = notice(
    "claim_on_unchecked_trial",
    "The claim rests on an own trial that was only typed, misses the measuring protocol or is of another "
    "design. Ask for measurements of this system by the protocol, and name them as the trial's campaign.",
)


def with_checked_only(scenario: Scenario, weighed: Weighed) -> Scenario:
    """A scenario with just those own trials whose measurements were seen, and meet the protocol."""
    pairs = zip(scenario.own_trial, weighed.own_trials, strict=True)
    return scenario.changed(own_trial=[trial for trial, found in pairs if found.is_checked])


def contradiction(weighed: Weighed) -> Notice | None:
    """Why the interval cannot support a claim, if the system's own measurements speak against it."""
    combined = weighed.combined
    if combined and (
        combined.trials_disagree or (combined.disagrees and combined.own_effect > combined.effect)
    ):
        return notice(
            "claim_against_own_trial",
            "An own trial found clearly less than the rest of the evidence, so the interval cannot support "
            "the claim. Ask the applicant to explain the difference.",
        )
    return None
