"""How far the model's level is from measured houses, and so the interval for one real house."""

import math
import statistics

from stalfactor.factors.calculator import Calculator
from stalfactor.modelling.trace import Trace


def modelled_kg(calculator: Calculator) -> dict[str, float]:
    """The model factor of each measured house of a setup's evidence."""
    evidence = calculator.setup.evidence
    houses = evidence.houses if evidence else []
    return {each.name: calculator.standing_emission(calculator.built(each.scenario)) for each in houses}


def _spread(calculator: Calculator) -> Trace:
    assert calculator.setup.evidence
    trace, found = Trace("level", calculator.coefficients("")), modelled_kg(calculator)
    errors = []
    for number, house in enumerate(calculator.setup.evidence.houses, start=1):
        own = trace.numbered(number)
        ratio = own.given("E_model", found[house.name], house.name) / own.given(
            "E_measured", house.measured_kg, house.name
        )
        errors.append(own.put("e", math.log(ratio)))
    squares = " + ".join(f"e_{number}^2" for number in range(1, len(errors) + 1))
    spread = math.sqrt(statistics.fmean(error**2 for error in errors))
    trace.put("s", spread, formula=f"sqrt(({squares}) / {len(errors)})")
    return trace


def house_spread(calculator: Calculator) -> Trace:
    """The root mean square of ln(model ÷ measured) over those houses, as `s`."""
    return calculator.once(house_spread, lambda: _spread(calculator))


def record(trace: Trace, calculator: Calculator) -> None:
    """Add to the trace of a model factor the 95% interval for what one real house emits."""
    if not (calculator.setup.evidence and calculator.setup.evidence.houses):
        return
    houses = house_spread(calculator)
    reach = trace.coefficients.student_point * trace.link("s_house", houses.number("s"), houses, "s")
    factor = trace.number("EF")
    trace.put("EF_house_low", factor * math.exp(-reach))
    trace.put("EF_house_high", factor * math.exp(reach))
