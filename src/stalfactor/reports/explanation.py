"""The derivation of a factor on the terminal."""

from stalfactor.audit.explain import Step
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


def trees(roots: list[Step], depth: int | None) -> None:
    """Some derivations, one below the other."""
    for root in roots:
        tree(root, depth)


def listing(steps: list[Step]) -> None:
    """Values in the order of the calculation."""
    for step in steps:
        say(_step(step))
