"""When and with what a result was written."""

import datetime
import os
import platform
from collections.abc import Mapping, Sequence
from importlib.metadata import version

from stalfactor.errors import InputError
from stalfactor.jobs.results import Result, to_json
from stalfactor.schemas.jobs import FORMAT
from stalfactor.schemas.stored import Manifest, sha256
from stalfactor.version import __version__

_LIBRARIES = ("numpy", "scipy", "pandas", "pydantic", "jinja2", "matplotlib", "openpyxl", "weasyprint")


def now() -> datetime.datetime:
    """The present, or the moment that SOURCE_DATE_EPOCH gives."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return (
            datetime.datetime.fromtimestamp(int(epoch), datetime.UTC)
            if epoch
            else datetime.datetime.now(datetime.UTC)
        )
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"'{epoch}' is not a time", "Give whole seconds since 1970.", place="SOURCE_DATE_EPOCH"
        ) from None


def manifest_json(
    result: Result,
    lang: str,
    files: Mapping[str, bytes],
    columns: Mapping[str, str] | None = None,
    pages: Sequence[str] = (),
) -> bytes:
    """The file manifest.json."""
    data = {
        "program": "stalfactor",
        "version": __version__,
        "libraries": {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES},
        "lang": lang,
        **result.conditions(),
        "files": {name: sha256(content) for name, content in files.items()},
        "columns": columns or {},
        "pages": pages,
    }
    return to_json({"format": FORMAT} | Manifest.model_validate(data).model_dump(exclude_defaults=True))
