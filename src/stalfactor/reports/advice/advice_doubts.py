"""The doubts and warnings of an advice, in words for its reader instead of for the author of the input."""

from collections.abc import Iterator

from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, Notice, msg

_LATE_FEED = msg("The feed phases do not fit the round of the reference housing, so the factor is too low.")
# A warning that names keys of a file, or is long, by its code. The annexes have it in full.
_IN_A_LETTER = {
    "feed_phase_stretched": _LATE_FEED,
    "less_acid_after_round": _LATE_FEED,
    "more_protein_after_round": _LATE_FEED,
    "feed_low_in_energy": msg(
        "The feed holds little energy, so the pigs eat more and the factor is too low."
    ),
    "feed_wetter_than_reference": msg("Part of the lower protein is only water, so the factor is too low."),
    "protein_more_digestible": msg("The protein is more digestible than usual, so the factor is too low."),
    "sloped_walls_too_dry": msg("The sloped walls are taken drier than measured, so the factor is too low."),
    "channel_gets_few_excreta": msg("A channel gets few excreta for its size, so the factor may be too low."),
    "removal_above_listed": msg(
        "The declared removal is above that of any such listed scrubber, so the factor may be too low."
    ),
    "scrubber_without_range": msg("The interval takes the scrubber's removal as certain."),
    "draining_not_judged": msg(
        "The model cannot judge frequent removal of the manure, and gives it no credit."
    ),
    "other_without_own_trial": msg(
        "The model does not know a measure of this system, and the system itself has not been measured."
    ),
    "own_trial_without_design": msg("The application does not describe the system that was measured."),
    "own_trial_disagrees": msg(
        "The system's own measurements and the model differ more than their errors explain."
    ),
    "own_trial_typed": msg(
        "Measured results are taken as they were given; the measuring days were not checked."
    ),
    "own_trial_misses_protocol": msg("The system's own measurements do not meet the measuring protocol."),
    "own_trial_of_other_design": msg("The design was changed after it was measured."),
    "own_trial_before_scrubber": msg("The measurements are taken to have been made before the scrubber."),
    "slurry_model_credits_circumstances": msg(
        "The slurry model would also credit circumstances of the farm."
    ),
    "indicative_inputs": msg("The derivation rests on indicative figures, such as foreign ones."),
}
# The warnings that weigh as much as a doubt.
_DOUBTS = {
    "other_without_own_trial",
    "own_trial_disagrees",
    "own_trials_far_apart",
    "own_trial_typed",
    "own_trial_misses_protocol",
    "own_trial_of_other_design",
    "own_trial_before_scrubber",
    "indicative_inputs",
    "scrubber_without_range",
    "slurry_model_credits_circumstances",
}
# Other sentences of the advice say these, or they concern only the model factor.
_NOT_IN_A_LETTER = {
    "circumstances_set_aside",
    "protocol_not_met",
    "assumed_water_solved",
    "water_and_dry_matter",
}


def worded(warning: Notice) -> Message:
    """A warning as the advice says it."""
    return _IN_A_LETTER.get(warning.code, warning)


def doubts(factor: Factor) -> list[Message]:
    """Why the factor may be too low, or why there is none. An advice leaves out none of these."""
    found = list(factor.weighed.doubts) if factor.weighed else []
    found += [each for each in factor.warnings if each.code in _DOUBTS]
    return list({str(words): words for words in map(worded, found)}.values())


def _field_findings(factor: Factor) -> Iterator[Message]:
    if weighed := factor.weighed:
        for each in (*(own for step in weighed.steps for own in step.findings), *weighed.in_the_field):
            yield msg("In practice: {finding} ({cited}).", finding=each.finding, cited=each.source)


def cautions(factor: Factor) -> list[Message]:
    """The other warnings, and then what was found in practice."""
    first = set(map(str, doubts(factor)))
    found = [
        *(worded(each) for each in factor.warnings if each.code not in _NOT_IN_A_LETTER),
        *_field_findings(factor),
    ]
    return [each for text, each in {str(each): each for each in found}.items() if text not in first]
