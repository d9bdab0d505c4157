"""What each field of a claim is called, and what to fill in. The names are headers that the reader knows."""

from stalfactor.messages import msg

FIELDS = {
    "id": (msg("Id"), msg("Your own name or number for the line.")),
    "farm": (msg("Farm"), msg("For the totals, small herds and netting.")),
    "house": (msg("House"), msg("For the totals by house.")),
    "situation": (msg("Situation"), msg("Permitted or requested.")),
    "housing_code": (msg("Housing code"), msg("Required, such as HD5.100 or D 3.100.")),
    "techniques": (msg("Techniques"), msg("Such as LW2.5; join several with +.")),
    "feed_measures": (msg("Feed measures"), msg("Rav only, such as PAS 2015.05-01; at most two.")),
    "places": (msg("Animal places"), msg("Required, a whole number.")),
    "claimed_factor": (msg("Claimed factor"), msg("Give this, the kg or the reduction.")),
    "claimed_kg": (msg("Claimed kg"), msg("The emission of the whole line.")),
    "claimed_reduction_pct": (
        msg("Claimed reduction"),
        msg("Against the reference housing of the category."),
    ),
    "built": (
        msg("Building date"),
        msg("When the house was built, replaced or extended: a date or a year, for the maximum value."),
    ),
    "permitted": (
        msg("Permit date"),
        msg("When this system was first permitted for the house: a date or a year."),
    ),
    "ippc": (msg("IPPC"), msg("Yes or no.")),
    "variant": (
        msg("Variant"),
        msg("Where the maximum value depends on it, such as grazing or not_grazing."),
    ),
    "scenario": (msg("Scenario"), msg("For an unlisted system: a scenario file beside this workbook.")),
}
# Few lines need these.
FACTS = {
    "organic": (msg("Organic"), msg("Yes if the animals are kept organically.")),
    "bedded_pack": (msg("Bedded pack"), msg("Yes for a dairy house without cubicles, on a soft floor.")),
    "indoor_m2": (msg("Indoor area"), msg("Per pig, or per cow on a bedded pack.")),
    "run_m2": (msg("Paved run"), msg("Per pig.")),
    "building_permit": (
        msg("Building permit irrevocable"),
        msg("The date, for a house that was under way in 2015."),
    ),
    "applied": (msg("Building application"), msg("The date on which the complete application was in.")),
    "added_places": (
        msg("Places added"),
        msg("How many of the line's places came with an extension; 0 if none."),
    ),
    "extended": (msg("Extension date"), msg("When those places were added: a date or a year.")),
    "special_factor": (
        msg("Special factor"),
        msg("A factor set by a decision, in place of the housing's listed one."),
    ),
    "special_decision": (msg("Special decision"), msg("The decision that set the special factor.")),
}
LABELS = {key: label for key, (label, _) in (FIELDS | FACTS).items()} | {
    "grazing": msg("Grazing"),
    "system_number": msg("System number"),
}

SITUATIONS = {
    "permitted": msg("permitted"),
    "requested": msg("requested"),
    "unassigned": msg("not assigned"),
    "set_aside": msg("set aside"),
    "temporary": msg("temporary"),
    "off_site_reduction": msg("off-site reduction"),
    "combination_reference": msg("other project, reference"),
    "combination_proposed": msg("other project, proposed"),
}
