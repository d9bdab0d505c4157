"""A factor from another category's, by TAN excretion and pit area (Groenestein et al. 2014, section 4.2)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stalfactor.answers import Json
from stalfactor.errors import finite
from stalfactor.factors import draws, final_steps
from stalfactor.factors.factor import Factor
from stalfactor.messages import Message, msg, notice
from stalfactor.modelling.trace import Trace
from stalfactor.paths import is_under
from stalfactor.schemas.derivation import Derivation
from stalfactor.schemas.job import Row
from stalfactor.schemas.parameters import Coefficients
from stalfactor.schemas.setup import Setup
from stalfactor.units import PERCENT, Array

Figure = Array | float  # one value, or one for each draw
_WHEN_ABSENT = {"vacancy_pct": 0.0, "housed_pct": 100.0}


@dataclass
class DerivedFactor(Factor):
    """A derived factor, with what it becomes in each case of `variants`."""

    sensitivity: dict[str, float] = field(default_factory=dict)

    def method_plain(self) -> Json:
        """The sensitivity analysis, and the rates of floor and pit where those are scaled."""
        data: Json = {"sensitivity": self.sensitivity}
        if self.method == "floor_pit_scaling":
            data |= {"floor_fraction": self.model.number("f"), "pit_n_kg_m2": self.model.number("j_pit")}
        return data


def emission(derivation: Derivation, trace: Trace, changed: Mapping[str, Figure]) -> Figure:
    """The target's factor. `changed` replaces inputs by key, or the floor fraction `f`, or scales the pit."""
    p, put = trace.coefficients, trace.put

    def given(symbol: str, place: str) -> Figure:
        side, key = getattr(derivation, place.split(".")[0]), place.split(".")[1]
        own = {"tan_kg": side.tan_source, "factor_kg": derivation.reference.factor_source}
        value, source = getattr(side, key), own.get(key) or side.source
        assumed = value is None or is_under(place, derivation.assumed)
        shown = f"{place}; {source}" if source and not assumed else place
        return trace.given(
            symbol, changed.get(place, _WHEN_ABSENT[key] if value is None else value), shown, assumed
        )

    full = put(
        "EF_full",
        given("EF_ref", "reference.factor_kg")
        / (1 - given("vacancy_ref", "reference.vacancy_pct") / PERCENT),
    )
    reference_tan, tan = given("TAN_ref", "reference.tan_kg"), given("TAN", "target.tan_kg")
    occupancy = 1 - given("vacancy", "target.vacancy_pct") / PERCENT
    if derivation.method == "tan_ratio":
        return put(
            "E_house",
            full * tan / reference_tan * given("housed", "target.housed_pct") / PERCENT * occupancy,
            "tan_ratio",
        )
    n_kg, floor_share = (
        full * p.n_mass / p.nh3_mass,
        given("floor_ref", "reference.floor_share_pct") / PERCENT,
    )
    fraction = changed.get("f", put("f", floor_share * n_kg / reference_tan))
    pit_n_kg_m2 = changed.get("pit_scale", 1) * put(
        "j_pit", (1 - floor_share) * n_kg / given("A_ref", "reference.pit_m2")
    )
    yearly = p.nh3_mass / p.n_mass * occupancy
    return put(
        "E_house",
        put("E_floor", fraction * tan * yearly)
        + put("E_pit", pit_n_kg_m2 * given("A", "target.pit_m2") * yearly),
    )


def variants(derivation: Derivation, p: Coefficients) -> dict[str, tuple[Message, dict[str, float]]]:
    """The report's sensitivity analysis: each case with its description and what it changes."""
    tan, step, f = derivation.target.tan_kg, p.sensitivity_tan_pct, p.sensitivity_floor_fraction
    cases = {
        "tan_lower": (msg("{step:g}% less TAN", step=step), {"target.tan_kg": tan * (1 - step / PERCENT)}),
        "tan_higher": (msg("{step:g}% more TAN", step=step), {"target.tan_kg": tan * (1 + step / PERCENT)}),
    }
    if derivation.method == "floor_pit_scaling":
        cases["floor_fraction"] = msg("the floor emits {f:g} of the TAN", f=f), {"f": f}
        cases["floor_fraction_and_pit"] = (
            msg(
                "the floor emits {f:g} of the TAN, and the pit {scale:g} times as much",
                f=f,
                scale=p.sensitivity_pit_scale,
            ),
            {"f": f, "pit_scale": p.sensitivity_pit_scale},
        )
    return cases


@finite()
def derived(row: Row, derivation: Derivation, setup: Setup, weighs: bool = False) -> DerivedFactor:
    """The derived factor with its sensitivity analysis. Systems keep their percentage.

    Where factors are weighed by evidence, one from indicative inputs is not recommended.
    """
    p = setup.parameters.coefficients()
    run, silent = Trace("derivation", p), Trace("derivation", p, recording=False)
    bare = float(emission(derivation, run, {}))
    trace = final_steps.conclude({"E_with": run, "E_without": run}, derivation.measure, setup.rounding)
    basis = final_steps.basis("derived", derivation.measure, row.indicative or derivation.indicative)
    result = DerivedFactor(row, derivation.method, derivation.category, basis, trace, run)
    if weighs and derivation.indicative:
        result.recommends = False
        result.warnings.append(
            notice(
                "indicative_inputs",
                "No factor is recommended: the inputs are indicative, such as Swiss figures for Dutch "
                "animals.",
            )
        )
    left = result.factor / bare if bare else 1.0
    result.sensitivity = {
        key: float(emission(derivation, silent, changed)) * left
        for key, (_, changed) in variants(derivation, p).items()
    }
    if derivation.method == "floor_pit_scaling":
        result.sources = {"floor": run.number("E_floor"), "pit": run.number("E_pit")}
    if derivation.target.vacancy_pct is None:
        result.warnings.append(
            notice("target_vacancy_assumed", "No vacancy is given for the target, so none is assumed.")
        )
    if derivation.method == "tan_ratio" and derivation.target.housed_pct is None:
        result.warnings.append(
            notice("housed_share_assumed", "No housed share is given, so housing all year is assumed.")
        )
    if bare * p.n_mass / p.nh3_mass > derivation.target.tan_kg:
        result.warnings.append(
            notice(
                "factor_exceeds_tan",
                "The factor holds more nitrogen than the animal excretes as TAN; check the inputs.",
            )
        )
    inputs = {
        f"{side}.{key}": draws.uniform(f"{side}.{key}", low, high, setup.draws, setup.seed)
        for side in ("reference", "target")
        for key, (low, high) in getattr(derivation, side).ranges().items()
    }
    if setup.draws and (
        inputs or any(getattr(measure, "removal_range_pct", None) for measure in derivation.measure)
    ):
        drawn = emission(derivation, silent, inputs)
        final_steps.add_uncertainty(
            result, {"E_with": drawn, "E_without": drawn}, inputs, derivation.measure, setup
        )
    return result
