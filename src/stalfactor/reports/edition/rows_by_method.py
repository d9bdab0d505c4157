"""An edition's rows by method: one is worked through, and all of them stand in tables of their steps."""

from collections.abc import Sequence
from dataclasses import dataclass

from stalfactor.audit.explain import Step, step_of
from stalfactor.factors.factor import Factor
from stalfactor.modelling.trace import Trace
from stalfactor.reports.parts.worked import Line, passages

_STATED = ("declared", "EF_system", "EF_beside", "removal")
_ANCHORED = ("E_reference", "EF_listed", "EF_measured", "EF_scaled", "floor_share", "EF_anchored")
# For each method, the symbols of its run and of the last steps.
_TO_MODEL_FACTOR = {
    "pig_model": (("E_floor", "E_pit", "E_walls"), ("E_with", "E_without", *_STATED, "EF", "reduction")),
    "slurry_model": (
        ("N_excreted", "volatilised", "NH3_air", "rounds"),
        ("E_with", "E_without", *_STATED, "EF", "reduction"),
    ),
    "floor_pit_scaling": (("f", "j_pit", "E_floor", "E_pit"), ("E_with", *_STATED, "EF")),
    "tan_ratio": (("EF_ref", "TAN_ref", "TAN", "housed"), ("E_with", *_STATED, "EF")),
    "measured": (("E_mean", "R_house", "R_mean"), ("E_with", "EF")),
}
_WEIGHED = (
    *("E_reference", "E_step", "x", "w", "Y", "S", "EF_listed", "EF_measured", "EF_measured_low"),
    *("EF_measured_high", "removal", "removal_low", "removal_high", "EF_weighed", "EF_low", "EF_high"),
)
_GUARDED = (
    *("E_channels", "B", "Y_least", "S_least", "EF_design", "EF_design_low", "EF_design_high"),
    *("X", "EF_design_indicative", "EF_indicative"),
)
_OWN_TRIALS = (
    "E_own",
    "r_own",
    "se_own",
    "n_own",
    "y_own",
    "s_own",
    "Y_own",
    "S_own",
    "Y_system",
    "S_system",
)
# In another row, the formulas of these only have more terms.
_GROWING = {"x", "Y", "S", "X", "R_mean", "E_mean", "R_house"}


@dataclass(frozen=True)
class Grid:
    """Some steps of some rows. A cell has a value for each step of a design, or each house."""

    columns: list[str]
    rows: list[tuple[int, list[list[Step]]]]
    formulas: list[tuple[Line, list[int]]]  # that the worked row does not show, with the rows that use them
    is_weighed: bool


@dataclass(frozen=True)
class Method:
    """The rows of one method, by their indices."""

    name: str
    worked: int
    grids: list[Grid]


def _cells(trace: Trace, symbols: Sequence[str]) -> dict[str, list[Line]]:
    cells: dict[str, list[Line]] = {symbol: [] for symbol in symbols}
    for name, entry in trace.entries.items():
        if entry.symbol in cells:
            cells[entry.symbol].append((trace, step_of(trace, name)))
    return cells


def _grid(rows: dict[int, Factor], of_run: Sequence[str], last: Sequence[str], shown: set[str]) -> Grid:
    cells = {index: _cells(row.model, of_run) | _cells(row.trace, last) for index, row in rows.items()}
    columns = [symbol for symbol in (*of_run, *last) if any(own[symbol] for own in cells.values())]
    formulas: dict[tuple[str, str], tuple[Line, list[int]]] = {}
    for index, own in cells.items():
        for symbol in (each for each in last if each not in _GROWING):
            for trace, step in own[symbol]:
                if step.numbers and step.numbers not in shown:
                    formulas.setdefault((symbol, step.numbers), ((trace, step), []))[1].append(index)
    lines = [(index, [[step for _, step in own[each]] for each in columns]) for index, own in cells.items()]
    return Grid(columns, lines, list(formulas.values()), "EF_weighed" in last)


def _method(name: str, rows: dict[int, Factor]) -> Method:
    worked = max(rows, key=lambda index: ("floor_share" in rows[index].trace, len(rows[index].trace.entries)))
    shown = {step.numbers for passage in passages(rows[worked]) for _, step in passage.lines}
    if len(rows) == 1:
        return Method(name, worked, [])
    weighed = {index: row for index, row in rows.items() if row.weighed}
    anchored = {index: row for index, row in rows.items() if row.anchored is not None and not row.weighed}
    wanted = [(rows, *_TO_MODEL_FACTOR[name]), (anchored, (), _ANCHORED), (weighed, (), _WEIGHED)]
    wanted.append(({index: row for index, row in weighed.items() if "B" in row.trace}, (), _GUARDED))
    wanted.append(({index: row for index, row in weighed.items() if "Y_own" in row.trace}, (), _OWN_TRIALS))
    return Method(name, worked, [_grid(own, of_run, last, shown) for own, of_run, last in wanted if own])


def methods(rows: Sequence[Factor]) -> list[Method]:
    """The row that is worked through is the one with the most steps, under a scrubber if any is."""
    by_method: dict[str, dict[int, Factor]] = {}
    for index, row in enumerate(rows):
        by_method.setdefault(row.method, {})[index] = row
    return [_method(name, own) for name, own in by_method.items()]
