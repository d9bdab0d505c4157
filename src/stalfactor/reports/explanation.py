"""The derivation of a factor on the terminal."""

from stalfactor.audit.explain import Explanation, Step
from stalfactor.reports.formats.terminal import say


def _step(step: Step) -> str:
    value = (
        step.value if isinstance(step.value, str) else "none" if step.value is None else f"{step.value:.6g}"
    )
    parts = [f"{step.symbol} = {value} {step.unit}".removesuffix(" -"), str(step.label)]
    if step.daily_range:
        parts[0] += f" (mean; {step.daily_range[0]:.4g} to {step.daily_range[1]:.4g})"
    parts += (
        ["(derived elsewhere in this tree)"]
        if step.repeated
        else [f"= {step.formula}" * bool(step.formula), f"[{step.source}]" * bool(step.source)]
    )
    return "  ".join(part for part in [*parts, "ASSUMED" * step.assumed] if part)


def tree(step: Step, depth: int | None, lead: str = "", branch: str = "") -> None:
    """A derivation, down to a depth."""
    say(lead + branch + _step(step))
    lead += {"├─ ": "│  ", "└─ ": "   "}.get(branch, "")
    for child in step.children if depth != 0 else ():
        tree(child, depth and depth - 1, lead, "└─ " if child is step.children[-1] else "├─ ")


def derivation(found: Explanation, depth: int | None) -> None:
    """The values of a day in the order of the calculation, or else the trees one below the other."""
    for step in found.values:
        say(_step(step))
    for root in () if found.day else found.trees:
        tree(root, depth)
