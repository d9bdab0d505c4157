"""The built-in files by name, and how a name becomes a path."""

import re
from collections.abc import Container
from pathlib import Path

from stalfactor.errors import InputError, suggest
from stalfactor.file_access import is_file as is_file
from stalfactor.messages import joined, msg, notice
from stalfactor.shipped import TABLES


def built_in(*folders: str) -> dict[str, Path]:
    """The built-in files of some folders under factor_tables/, by name. The first folder wins."""
    found: dict[str, Path] = {}
    for folder in folders:
        for path in sorted((TABLES / folder).glob("*.csv" if folder == "excretion" else "*.toml")):
            found.setdefault(path.stem, path)
    return found


def is_free_name(name: str, taken: Container[str]) -> bool:
    """Whether a new edition or parameter set can have this name, which is also that of its file."""
    return bool(re.fullmatch(r"\w[\w.-]{0,99}", name)) and name not in taken


def locate(name: object, *folders: str, beside: Path | None = None) -> Path:
    """A file beside another one or in the working folder, or else a built-in file.

    A bare name on the command line means the built-in file, if there is one.
    """
    if not isinstance(name, str | Path) or not str(name).strip():
        raise InputError(notice("not_a_file_name", "this is not a file name"), msg("Give a name in quotes."))
    own = (beside.parent if beside else Path()) / str(name).replace("\\", "/")
    known = built_in(*folders)
    if is_file(own):
        return own
    if beside is None and str(name) in known:
        return known[str(name)]
    for suffix in (".toml", ".csv"):
        candidate = Path(f"{own}{suffix}")
        if is_file(candidate) and candidate != beside:
            return candidate
    stem = str(name).removesuffix(".toml") if beside else str(name)
    if stem in known:
        return known[stem]
    remedy = (
        joined(
            " ", notice("check_path_or_name", "Check the path, or name a built-in one."), suggest(stem, known)
        )
        if known
        else notice("check_path", "Check the path.")
    )
    raise InputError(notice("file_not_found", "there is no file '{name}'", name=str(name)), remedy)
