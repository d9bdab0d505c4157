"""The columns that only the exemptions, the transition rules and special factors need."""

from stalfactor.tables.columns import Column

FACTS: tuple[Column, ...] = (
    Column("organic", "flag", "biologisch biologische_productie biologisch_gehouden"),
    Column("bedded_pack", "flag", "vrijloopstal"),
    Column("indoor_m2", "decimal", "indoor_area binnenoppervlak inpandig_leefoppervlak"),
    Column("run_m2", "decimal", "paved_run verharde_uitloop"),
    Column(
        "building_permit",
        "period",
        "building_permit_irrevocable bouwvergunning_onherroepelijk onherroepelijk_op",
    ),
    Column("applied", "period", "building_application bouwaanvraag bouwaanvraag_ingediend"),
    Column("added_places", "count", "places_added bijgebouwde_plaatsen"),
    Column(
        "special_factor",
        "decimal",
        "bijzondere_factor bijzondere_emissiefactor maatwerkfactor tailor_made_factor",
    ),
    Column("special_decision", "text", "besluit_bijzondere_factor maatwerkbesluit"),
)
