"""Write the parts of the docs that come from the data files and the calculation. `make docs` runs it."""

import re
from pathlib import Path

from stalfactor.evidence.comparison import validate
from stalfactor.evidence.houses import ESTIMATES
from stalfactor.inputs.parameters import DEFAULT_SET, read_catalogue, read_parameters
from stalfactor.inputs.resources import built_in
from stalfactor.jobs.setup import Options
from stalfactor.jobs.validation import validation_job
from stalfactor.reports.formats.terminal import fixed, number
from stalfactor.reports.parts import vocabulary
from stalfactor.schemas.parameters import Parameter

DOCS = Path(__file__).resolve().parents[1] / "docs"
_GENERATED = re.compile(r"(?s)(<!-- make docs writes this -->\n).*(\n<!-- up to here -->)")


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))


def source(cited: str, assumed: bool) -> str:
    return "; ".join(filter(None, (cited, "**assumed**" * assumed)))


def spread(each: Parameter) -> str:
    drawn = f"drawn {each.draw}, {each.low:g} to {each.high:g}" if each.draw else ""
    return "; ".join(filter(None, (f"SE {each.se:g}" if each.se else "", drawn)))


def parameters() -> str:
    parts = []
    for section, entries in read_parameters(built_in("parameters")[DEFAULT_SET]).values.items():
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
        parts += [f"## {section}", table(["Name", "Value", "Unit", "Uncertainty", "Source", "Note"], rows)]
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


def validation() -> str:
    found = validate(validation_job([], Options()))
    houses, published = found["houses"], found["published"]
    yearly = [
        [
            house["house"],
            number(house["measured_kg"], 3),
            *(
                f"{number(house[f'{key}_kg'], 3)} ({fixed(house[f'{key}_error_pct'], 0, '+')}%)"
                for key in ESTIMATES
            ),
        ]
        for house in houses
    ]
    for name, key, sign in (
        ("Bias", "bias_pct", "+"),
        ("Mean relative error", "mean_relative_error_pct", ""),
    ):
        yearly.append(
            [f"**{name}**", "", *(f"{fixed(found['summary'][each][key], 0, sign)}%" for each in ESTIMATES)]
        )
    daily = [
        [
            house["house"],
            str(len(house["days"])),
            *(f"{fixed(value, 0)}%" for errors in house["daily"].values() for value in errors.values()),
        ]
        for house in houses
    ]
    missed = [
        [each["source"], each["label"], f"{each['published']:g}", number(each["computed"])]
        for each in published
        if not each["matches"]
    ]
    return "\n\n".join(
        [
            table(["Per year", "Measured", *map(str, vocabulary.ESTIMATES.values())], yearly),
            table(
                [
                    "Per measuring day",
                    "Days",
                    "Model: bias",
                    "Mean relative error",
                    "Listed: bias",
                    "Mean relative error",
                ],
                daily,
            ),
            f"Of {len(published)} published figures, these {len(missed)} are not matched:",
            table(["Source", "Figure", "Published", "Recomputed"], missed),
        ]
    )


def pages() -> dict[Path, str]:
    """Each page as it should read."""
    parts = {DOCS / f"{part.__name__}.md": part() for part in (parameters, nomenclature, validation)}
    return {
        path: _GENERATED.sub(
            lambda found, part=part: f"{found[1]}\n{part}\n{found[2]}", path.read_text("utf-8")
        )
        for path, part in parts.items()
    }


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, "utf-8")
