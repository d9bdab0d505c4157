"""The files that `init` gives a user to start from."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from stalfactor.answers import Json, Told
from stalfactor.built_in_files import built_in, is_file, is_free_name
from stalfactor.errors import InputError, suggest
from stalfactor.file_access import decode
from stalfactor.inputs.list_files import BUILT_IN
from stalfactor.inputs.parameter_files import NEWEST_SET
from stalfactor.inputs.toml_files import read_toml
from stalfactor.jobs.edition_job import LATEST_EDITION
from stalfactor.jobs.edition_sources import EDITION_FILE, LATEST
from stalfactor.jobs.row_files import FOLDERS
from stalfactor.messages import msg, notice
from stalfactor.schemas.measures import KINDS
from stalfactor.shipped import EXAMPLES, TABLES, TEMPLATES

Files = dict[str, bytes]
_SINGLE = ("scenarios", "derivations", "slurry")
_OTHERS = ("claims", "examples", "latest", "lists", "parameters", "trials")


@dataclass(frozen=True)
class Written:
    """The answer of `init`: the files that it wrote."""

    files: list[Path]

    def plain(self) -> Json:
        """The JSON."""
        return {"files": list(map(str, self.files))}

    def messages(self) -> list[Told]:
        """There are none."""
        return []


def _tree(folder: Path, prefix: str) -> Files:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {f"{prefix}/{path.relative_to(folder).as_posix()}": path.read_bytes() for path in files}


def _renamed(path: Path, name: str) -> bytes:
    """An edition under a new name. A name that is a year also becomes the year of its excretion figures."""
    old = str(read_toml(path).get("name", path.stem))
    text = re.sub(r"(?m)^# A released edition is never edited.*\n", "", decode(path.read_bytes(), path))
    text, count = re.subn(r"""(?m)^name\s*=\s*("[^"\n]*"|'[^'\n]*')""", f'name = "{name}"', text, count=1)
    if not count:
        text = f'name = "{name}"\n{text}'
    text = re.sub(r"(?m)^title\s*=.*", lambda title: title[0].replace(old, name), text, count=1)
    if re.fullmatch(r"20\d\d", name):
        text = re.sub(r"\b(year\s*=\s*)\d{4}", rf"\g<1>{name}", text, count=1)
    return text.encode()


def _built_in_edition(path: Path, name: str) -> Files:
    """The edition with the inputs that it names beside it, where they take the place of the built-in ones."""
    data = read_toml(path)
    used = [
        built_in(folder)[row[key]] for row in data["row"] for key, folder in FOLDERS.items() if key in row
    ]
    used.append(built_in("excretion")[data["excretion"]["table"]])
    return {f"{name}/{EDITION_FILE}": _renamed(path, name)} | {
        f"{name}/{each.name}": each.read_bytes() for each in used
    }


def _scenario(path: Path) -> bytes:
    """A scenario that names the newest set, leaves the water to it, and lists the measures to choose from."""
    text = decode(path.read_bytes(), path).replace(
        "format = 1\n", f'format = 1\nparameters = "{NEWEST_SET}"\n', 1
    )
    text = re.sub(
        r"(?m)^(water_kg = \d+).*",
        r"# \1  # drinking water; solved for, unless you give it and take round out of `assumed`",
        text,
    )
    text = text.replace(
        "[slurry]\n", "[slurry]\n# dry_matter_g_kg = 85  # from the farm's own analysis, if you have one\n"
    )
    hints = ["", "# Measures: remove the # before those you want."]
    for kind, measure in KINDS.items():
        values = {"kind": kind} | measure.example
        hints += ["# [[measure]]", *(f"# {key} = {json.dumps(value)}" for key, value in values.items())]
    hints += [
        "",
        "# The measure other needs a measurement of the whole system: see examples/flush_gutter.toml.",
    ]
    return (text + "\n".join(hints) + "\n").encode()


def require_free_name(name: str | None) -> None:
    """Refuse a name that is no name for a file, or that something built in has."""
    if name is not None and not is_free_name(name, built_in("editions", "parameters")):
        raise InputError(
            notice("copy_name_unusable", "'{name}' cannot be used", name=name),
            msg("Give a new name of letters, digits and dashes."),
            place="--name",
        )


def starter(source: str, name: str | None) -> Files:
    """The files for a built-in name, or for the folder of one's own edition, by their relative paths."""
    require_free_name(name)
    if source == LATEST and not is_file(Path(source) / EDITION_FILE):
        source = LATEST_EDITION
    own = name or "my-" + re.sub(r"[^\w.-]", "-", Path(source).resolve().name)
    if source in built_in("editions"):
        return _built_in_edition(built_in("editions")[source], own)
    if source in built_in("scenarios"):
        return {f"{own}.toml": _scenario(built_in("scenarios")[source])}
    if source in built_in(*_SINGLE):
        return {f"{own}.toml": built_in(*_SINGLE)[source].read_bytes()}
    if source in ("parameters", "trials"):
        content = (TEMPLATES / "starters" / f"{source}.toml").read_bytes()
        return {f"{own}.toml": content.replace(f"my-{source}".encode(), own.encode())}
    if source == "examples":
        return _tree(EXAMPLES, name or "examples")
    if source == "lists":
        return {
            path: content
            for family, folder in BUILT_IN.items()
            for path, content in _tree(TABLES / "lists" / folder, f"{own}/{family}").items()
        }
    if is_file(Path(source) / EDITION_FILE):
        return _tree(Path(source), own) | {
            f"{own}/{EDITION_FILE}": _renamed(Path(source) / EDITION_FILE, own)
        }
    known = [*built_in("editions", *_SINGLE), *_OTHERS]
    raise InputError(
        notice(
            "unknown_starter",
            "'{origin}' is neither built in nor a folder with an {edition_file}",
            origin=source,
            edition_file=EDITION_FILE,
        ),
        suggest(source, known),
    )
