"""Write the parts of the docs that come from the data files and the calculation. `make docs` runs it."""

import html
import re
from functools import cache
from pathlib import Path
from typing import Any

from translations import marked

from stalfactor.built_in_files import built_in
from stalfactor.evidence.measured_houses import ESTIMATES
from stalfactor.inputs.parameter_files import read_catalogue, read_parameters
from stalfactor.jobs.job_setup import Options
from stalfactor.jobs.results import compute
from stalfactor.jobs.validation_job import validation_job
from stalfactor.reports.formats.terminal import fixed, number
from stalfactor.reports.parts import vocabulary
from stalfactor.reports.parts.terminal_figures import percents
from stalfactor.schemas.parameters import Parameter

DOCS = Path(__file__).resolve().parents[1] / "docs"
SETS = ("field-2026-3", "field-2026", "wlr-2018")  # each extends the next
_START, _END = "<!-- make docs writes this -->", "<!-- up to here -->"
_GENERATED = re.compile(f"(?s){_START}.*?{_END}")


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))


def source(cited: str, assumed: bool) -> str:
    return "; ".join(filter(None, (cited, "**assumed**" * assumed)))


def spread(each: Parameter) -> str:
    drawn = f"drawn {each.draw}, {each.low:g} to {each.high:g}" if each.draw else ""
    return "; ".join(filter(None, (f"SE {each.se:g}" if each.se else "", drawn)))


def parameters() -> str:
    """The first set in full, and what each later one adds or changes."""
    sets = [read_parameters(built_in("parameters")[name]).values for name in SETS]
    parts = []
    for title, own, earlier in zip(SETS, sets, [*sets[1:], {}], strict=True):
        values = {
            section: {key: each for key, each in entries.items() if earlier.get(section, {}).get(key) != each}
            for section, entries in own.items()
        }
        parts.append(f"## Set `{title}`")
        for section, entries in values.items():
            rows = [
                [
                    f"`{name}`",
                    f"{each.value:.10g}",
                    each.unit,
                    spread(each),
                    source(each.source, each.assumed),
                    str(each.note or ""),
                ]
                for name, each in entries.items()
            ]
            heads = ["Name", "Value", "Unit", "Uncertainty", "Source", "Note"]
            parts += [f"### {section}", table(heads, rows)] if rows else []
    return "\n\n".join(parts)


def nomenclature() -> str:
    parts = []
    for model, title in vocabulary.MODELS.items():
        rows = []
        for name, symbol in read_catalogue(model).symbols.items():
            for form, each in {"": symbol, **symbol.forms}.items():
                if not form or each.formula != symbol.formula:
                    formula = f"`{each.formula}`" if each.formula else ""
                    meaning = f"Variant: {form}" if form else str(symbol.label)
                    rows.append(
                        [f"`{name}`", meaning, symbol.unit, formula, source(each.source, each.assumed)]
                    )
        parts += [f"## {title}", table(["Symbol", "Meaning", "Unit", "Formula", "Source"], rows)]
    return "\n\n".join(parts)


@cache
def validated() -> dict[str, Any]:
    return compute(validation_job([], Options(SETS[0]))).plain()


def yearly(own: dict[str, Any]) -> str:
    keys = [key for key in ESTIMATES if own["summary"][key]["houses"]]
    rows = [
        [
            house["house"],
            number(house["measured_kg"], 3),
            *(
                "n/a"
                if house[f"{key}_kg"] is None
                else f"{number(house[f'{key}_kg'], 3)} ({fixed(house[f'{key}_error_pct'], 0, '+')}%)"
                for key in keys
            ),
        ]
        for house in own["houses"]
    ]
    for name, key, sign in (
        ("Bias", "bias_pct", "+"),
        ("Mean relative error", "mean_relative_error_pct", ""),
    ):
        rows.append([f"**{name}**", "", *(f"{fixed(own['summary'][each][key], 0, sign)}%" for each in keys)])
    return table(
        [f"`{own['parameter_set']}`", "Measured", *(str(vocabulary.ESTIMATES[key]) for key in keys)], rows
    )


def daily(sets: list[dict[str, Any]]) -> str:
    def errors(house: dict[str, Any], key: str) -> str:
        own = house["daily"][key]
        return f"{fixed(own['bias_pct'], 0, '+')}%, {fixed(own['mean_relative_error_pct'], 0)}%"

    rows = [
        [
            same[0]["house"],
            str(len(same[0]["days"])),
            *(errors(each, "model") for each in same),
            errors(same[0], "listed"),
        ]
        for same in zip(*(own["houses"] for own in sets), strict=True)
    ]
    heads = [f"`{own['parameter_set']}`" for own in sets]
    return table(["Per measuring day: bias, mean relative error", "Days", *heads, "Listed factor"], rows)


def houses() -> str:
    sets = validated()["sets"]
    return "\n\n".join([*map(yearly, sets), daily(sets)])


def left_out() -> str:
    found = validated()
    rows = [
        [
            each["id"],
            f"`{each['kind']}`",
            *(fixed(each[f"{key}_pct"], 0) for key in ("measured", "modelled", "left_out")),
            *(
                percents(each[f"{interval}_interval_pct"], 0) + ("" if each[inside] else ", **outside**")
                for interval, inside in (("printed", "inside_printed"), ("left_out", "inside"))
            ),
        ]
        for each in found["trials"]
    ]
    own = found["trial_summary"]
    heads = ["Reduction, %", "Step", "Measured", "Model", "Left out", "95% interval", "With its own error"]
    return (
        table(heads, rows) + f"\n\nThe mean error is {fixed(own['left_out_error_points'])} points, against "
        f"{fixed(own['model_error_points'])} for the model alone. Of the {own['trials']} trials in "
        f"{own['studies']} studies, {own['inside_printed']} lie inside the interval as a result prints it, "
        f"and {own['inside']} once their own error is added."
    )


def published() -> str:
    figures = validated()["published"]
    missed = [
        [each["source"], each["label"], f"{each['published']:g}", number(each["computed"])]
        for each in figures
        if not each["matches"]
    ]
    heads = ["Source", "Figure", "Published", "Recomputed"]
    return (
        f"Of {len(figures)} published figures, these {len(missed)} are not matched:\n\n{table(heads, missed)}"
    )


def weights() -> str:
    rows = [
        [
            f"`{each['kind']}`",
            *(str(len(each[key])) for key in ("studies", "trials")),
            fixed(each["weight"], 3),
            fixed(each["weight_sd"], 3),
        ]
        for each in validated()["weights"]
        if each["trials"]
    ]
    return table(["Step", "Studies", "Trials", "Weight w", "√V"], rows)


def coded_messages() -> dict[str, str]:
    """Each code with the first of its English wordings."""
    return {each[0]: each[1] for each in reversed(list(marked())) if len(each) == 2}


def messages() -> str:
    first = coded_messages()
    cells = {code: " ".join(re.sub(r"\{(\w+)[^}]*\}", r"{\1}", text).split()) for code, text in first.items()}
    return table(
        ["Code", "Says"],
        [[f"`{code}`", html.escape(text, False).replace("|", "\\|")] for code, text in sorted(cells.items())],
    )


def pages() -> dict[Path, str]:
    """Each page as it should read. Its generated parts are filled in their order."""
    parts = {
        "parameters": [parameters],
        "nomenclature": [nomenclature],
        "validation": [houses, left_out, published],
        "trials": [weights],
        "messages": [messages],
    }
    found = {}
    for name, writers in parts.items():
        path = DOCS / f"{name}.md"
        first, *rest = _GENERATED.split(path.read_text("utf-8"))
        found[path] = first + "".join(
            f"{_START}\n\n{write()}\n\n{_END}{after}" for write, after in zip(writers, rest, strict=True)
        )
    return found


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, "utf-8")
