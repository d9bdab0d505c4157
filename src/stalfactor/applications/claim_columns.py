"""The columns of a table of claims."""

from dataclasses import replace

from stalfactor.applications.ledger import Ledger
from stalfactor.errors import InputError
from stalfactor.tables.columns import Column

_SIDES = {"permitted": "vergund", "requested": "aangevraagd"}
COLUMNS = (
    Column("id", "text", "nr nummer regel kenmerk"),
    Column("farm", "name", "bedrijf locatie", grouped=True, within="situation"),
    Column("house", "name", "stal gebouw", grouped=True, within="farm situation"),
    Column("situation", "text", "situatie", grouped=True, within="farm house"),
    Column(
        "housing_code",
        "text",
        "huisvestingscode stalcode code rav_code stalsysteem huisvestingssysteem housing",
        required=True,
    ),
    Column("system_number", "text", "systeemnummer"),
    Column("techniques", "text", "technieken techniek technique aanvullende_technieken aanvullende_techniek"),
    Column(
        "feed_measures",
        "text",
        "voermaatregelen voermaatregel feed_measure voer_en_managementmaatregelen pas_maatregelen",
    ),
    Column(
        "places",
        "count",
        "dierplaatsen plaatsen aantal aantal_dieren aantal_dierplaatsen animal_places animals",
        required=True,
        summed=True,
    ),
    Column(
        "claimed_factor",
        "decimal",
        "opgegeven_factor geclaimde_factor emissiefactor opgegeven_emissiefactor geclaimde_emissiefactor "
        "factor",
    ),
    Column("claimed_kg", "decimal", "opgegeven_kg opgegeven_emissie", summed=True),
    Column(
        "claimed_reduction_pct",
        "decimal",
        "opgegeven_reductie opgegeven_reductie_pct claimed_reduction reductie_pct",
    ),
    Column("built", "period", "bouwdatum opgericht gebouwd bouwjaar oprichtingsdatum building_date"),
    Column("permitted", "period", "vergunningsdatum vergund vergund_op vergunningdatum permit_date"),
    Column("ippc", "flag", "ippc_installatie", dutch="ippc", grouped=True, within="farm situation"),
    Column("grazing", "flag", "beweiden beweiding weidegang"),
    Column("variant", "text", "soort", dutch="variant"),
    Column("scenario", "text", "scenario_file scenariobestand", dutch="scenario"),
    # Only the exemptions, the transition rules and special factors need the rest.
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
    Column("extended", "period", "uitbreidingsdatum uitgebreid_op jaar_uitbreiding extension_date"),
)
BY_KEY = {column.key: column for column in COLUMNS}
CLAIMED = ("claimed_factor", "claimed_kg", "claimed_reduction_pct")
JOINED = ("techniques", "feed_measures", "system_number")  # several columns may give these
VARIANTS = {
    word: name
    for name, dutch in {
        "grazing": "beweid",
        "not_grazing": "niet_beweid",
        "layers": "legkippen",
        "breeders": "ouderdieren",
        "mechanical": "mechanisch",
        "natural": "natuurlijk",
    }.items()
    for word in (name, dutch)
}
# A column that holds for one situation only, where both stand side by side.
MAPPABLE = (
    *COLUMNS,
    *(
        replace(column, key=f"{side}.{column.key}", aliases="", dutch=f"{dutch}.{column.name.nl}")
        for side, dutch in _SIDES.items()
        for column in COLUMNS
        if column.key != "situation"
    ),
)
NAMES = {column.key: column.name for column in MAPPABLE}


class UnclearError(InputError):
    """No lines can be read until the user says which columns hold the codes and the places."""

    ledger: Ledger | None = None
