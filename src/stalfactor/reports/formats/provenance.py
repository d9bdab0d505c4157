"""When and with what a result was written."""

import datetime
import os
import platform
from collections.abc import Mapping
from importlib.metadata import version

from stalfactor.answers import Answer, Json
from stalfactor.errors import InputError
from stalfactor.jobs.results import Result
from stalfactor.messages import msg, notice
from stalfactor.schemas.job import FORMAT, Job
from stalfactor.schemas.manifest import Manifest, sha256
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
            notice("source_date_invalid", "'{epoch}' is not a time", epoch=epoch),
            msg("Give whole seconds since 1970."),
            place="SOURCE_DATE_EPOCH",
        ) from None


def manifest(result: Result[Job, Answer], lang: str, files: Mapping[str, bytes], **more: object) -> Json:
    """The data of manifest.json."""
    data = {
        "program": "stalfactor",
        "version": __version__,
        "libraries": {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES},
        "lang": lang,
        **result.conditions(),
        "files": {name: sha256(content) for name, content in files.items()},
        **more,
    }
    return {"format": FORMAT} | Manifest.model_validate(data).model_dump(exclude_defaults=True)
