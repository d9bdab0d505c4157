"""The names of results, as tables and reports show them."""

from stalfactor.messages import msg
from stalfactor.schemas.measures.measure import STEPS

FACTOR_UNIT = "kg NH₃/place/year"
YEARLY_UNIT = "kg NH₃/year"
DISCLAIMER = msg("This is a calculation, not the legal list. Only the published regulation has legal force.")
OWN_LABELS = msg("The descriptions are stalfactor's own short labels, not the words of the law.")
SOURCES = {"floor": msg("floor"), "pit": msg("pit"), "walls": msg("walls")}
SITUATIONS = {"permitted": msg("permitted"), "requested": msg("requested")}
STATUSES = {"added": msg("added"), "removed": msg("removed"), "changed": msg("changed")}
TREATMENTS = {"case": msg("case"), "control": msg("control")}
OUTCOMES = {
    "weighed_factor": msg("Weighed factor"),
    "weighed_low": msg("Weighed factor, lower end"),
    "weighed_high": msg("Weighed factor, upper end"),
    "weighed_reduction_pct": msg("Weighed reduction"),
    "factor": msg("Model factor"),
    "anchored_factor": msg("Anchored factor"),
    "reduction_pct": msg("Unweighed reduction"),
}
ESTIMATES = {
    "model": msg("Model factor"),
    "anchored": msg("Anchored factor"),
    "weighed": msg("Weighed factor"),
    "slurry_model": msg("Slurry model"),
    "listed": msg("Listed factor"),
}
OTHER_CHANGES = {
    "rav": msg("Rav code"),
    "omgevingsregeling": msg("Omgevingsregeling code"),
    "indicative": msg("Basis"),
    "listed_factor": msg("Listed factor"),
    "rounding": msg("Rounding"),
    "not_recommended": msg("No factor is recommended any more"),
    "recommended_again": msg("A factor is now recommended"),
}
OUTSIDE = {"below": msg("below"), "above": msg("above")}
# The causes of a difference that are no input of a row.
CAUSES = {
    "program": msg("the stored result differs from its recomputation"),
    "model.solves_water": msg("drinking water follows from the slurry's dry matter"),
    "model.acid_follows_dry_matter": msg("acetic acid follows the dry matter"),
    "model.benzoic_acid_in_slurry": msg("benzoic acid lowers the slurry's pH"),
    "listed_reference.factor_kg": msg("factor of the reference"),
    "derivation.reference.factor_kg": msg("factor of the reference"),
    "derivation.reference.tan_kg": msg("TAN excretion of the reference"),
    "derivation.target.tan_kg": msg("TAN excretion of the animals"),
    "model.guards": msg("a design earns no more than can be borne out"),
    "model.weighs": msg("circumstances are set aside"),
    **{f"weights.{kind}": msg("weight of the trials for {step}", step=name) for kind, name in STEPS.items()},
}
MEANINGS = {
    "measured": msg("The mean of houses that were measured by the protocol."),
    "own_trial": msg("Rests on measurements of the system itself, alone or together with the model."),
    "modelled": msg("Computed from the animals, the feed and the house."),
    "derived": msg("Scaled from the factor of another category."),
    "declared_efficiency": msg("Rests on a declared removal or reduction, which is not computed."),
    "lower_bound": msg("The model lacks part of the effect, so the reduction is probably larger."),
    "provisional": msg("Rests on an own trial that misses the measuring protocol, or is of another design."),
    "indicative": msg(
        "Rests on an assumed size, foreign figures, a coarse model or too few measurements; not fit for a "
        "permit."
    ),
}
MODELS = {
    "factor": msg("From emission to factor"),
    "weight": msg("The weight of a kind of step"),
    "level": msg("The spread over measured houses"),
    "pig": msg("Pig-house model"),
    "slurry": msg("Slurry model"),
    "derivation": msg("Derivation"),
    "measured": msg("Measured emission"),
}
EFFECTS = {
    "dilution": msg("Effect of dilution"),
    "temperature": msg("Effect of temperature"),
    "renewal": msg("Effect of air renewal"),
    "floor": msg("Effect of the floor"),
    "removal": msg("Effect of the removal interval"),
}
NITROGEN = {
    "intake_kg": msg("Intake with the feed"),
    "retained_kg": msg("Retained in the animal"),
    "urine_kg": msg("In the urine"),
    "faeces_kg": msg("In the faeces"),
    "emitted_kg": msg("Emitted in the house"),
    "slurry_kg": msg("Left in the slurry"),
}
SLURRY = {
    "mass_kg": (msg("Slurry"), "kg"),
    "volume_l": (msg("Slurry"), "L"),
    "water_kg": (msg("Water"), "kg"),
    "dry_matter_kg": (msg("Dry matter"), "kg"),
    "organic_matter_kg": (msg("Organic matter"), "kg"),
    "n_intake_kg": (NITROGEN["intake_kg"], "kg N"),
    "n_retained_kg": (NITROGEN["retained_kg"], "kg N"),
    "n_excreted_kg": (msg("Excreted"), "kg N"),
    "n_air_kg": (NITROGEN["emitted_kg"], "kg N"),
    "n_slurry_kg": (NITROGEN["slurry_kg"], "kg N"),
    "n_ammonium_kg": (msg("Of which ammonium"), "kg N"),
    "nh3_air_kg": (msg("Ammonia to the air"), "kg NH₃"),
    "p_g": (msg("Phosphorus"), "g"),
    "ca_g": (msg("Calcium"), "g"),
    "k_g": (msg("Potassium"), "g"),
    "cu_mg": (msg("Copper"), "mg"),
    "zn_mg": (msg("Zinc"), "mg"),
}
# What the uncertainty analysis draws.
DRAWN = {
    "puddle_tan_ratio": msg("ammonium in the puddles"),
    "top_layer_share": msg("TAN in the top layer"),
    "top_layer_hydrolysis": msg("urea split in the top layer"),
    "wet_floor_scale": msg("wet floor area"),
    "front_wall_wetting_scale": msg("wetting of the front wall"),
    "back_wall_wetting_scale": msg("wetting of the back wall"),
    "acetic_acid_scale": msg("acetic acid in the slurry"),
    "faecal_tan_share": msg("TAN in the faeces"),
    "floor_temperature_slope": msg("floor temperature"),
    "removal_pct": msg("removal by the scrubber"),
    "reference.tan_kg": msg("TAN of the reference"),
    "target.tan_kg": msg("TAN of the target"),
}
