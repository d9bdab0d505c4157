"""The named models, side by side. A parameter set selects one; docs/model.md gives the grounds."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class HouseModel:
    """What a model does beyond the published equations. Without any of it, it is that of release 1.0.0."""

    solves_water: bool = False  # drinking water follows from the slurry's dry matter
    acid_follows_dry_matter: bool = False  # acetic acid concentrates with the slurry
    benzoic_acid_in_slurry: bool = False  # benzoic acid also lowers the pH of the manure channels
    weighs: bool = False  # the recommended factor is the design alone, weighed by trials
    guards: bool = False  # a design earns no more than trials, the channels and the list can bear out


_FIELD = HouseModel(solves_water=True, acid_follows_dry_matter=True, benzoic_acid_in_slurry=True, weighs=True)
MODELS = {"wlr": HouseModel(), "field": _FIELD, "field_guarded": replace(_FIELD, guards=True)}
