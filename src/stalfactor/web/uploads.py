"""Uploads as the readers take them. Within `opened`, no file of the server can be named."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from stalfactor import paths
from stalfactor.built_in_files import locate
from stalfactor.errors import InputError
from stalfactor.file_access import only_files
from stalfactor.inputs.toml_files import read_toml
from stalfactor.messages import msg, notice
from stalfactor.shipped import EXAMPLES
from stalfactor.web.exchange import Upload

_NAMING_KEYS = (
    ("extends",),
    ("parameters",),
    ("climate", "table"),
    ("own_trial", "campaign"),
    ("file", "path"),
)


def is_toml(path: Path) -> bool:
    """Whether a file is a scenario or a parameter set, and no table."""
    return path.suffix.casefold() == ".toml"


@dataclass(frozen=True)
class Sent:
    """The paths of the uploads, each with the name of its form field."""

    fields: dict[Path, str]

    def _named_by_others(self) -> Iterator[Path]:
        for path in filter(is_toml, self.fields):
            values = []
            with suppress(InputError):  # the reader of that file will say so
                values = list(paths.leaves(read_toml(path)))
            for key, value in values:
                if tuple(part for part in key if isinstance(part, str)) in _NAMING_KEYS:
                    with suppress(InputError):
                        if (named := locate(value, beside=path)) != path:
                            yield named

    def own(self, field: str = "file") -> list[Path]:
        """The files of a field, without those that only came along because another file names them."""
        named = set(self._named_by_others())
        return [path for path, its in self.fields.items() if its == field and path not in named]

    def only(self, besides: str = "") -> Path:
        """The one file to work on. `besides` names a file that an option uses."""
        found = [path for path in self.own() if besides not in (path.name, path.stem)] or [*self.fields][:1]
        if not found:
            raise InputError(
                notice("no_file_sent", "no file was sent"), msg("Send one in the form field 'file'.")
            )
        if len(found) > 1:
            raise InputError(
                notice(
                    "several_files_sent",
                    "several files were sent: {names}",
                    names=", ".join(path.name for path in found),
                ),
                msg("Send one, with only the files that it names."),
            )
        return found[0]


@contextmanager
def opened(uploads: Sequence[Upload]) -> Iterator[Sent]:
    """Let the readers see these files and the built-in ones."""
    # A folder for each, which is dropped again, lets two files of one name be refused and not merged.
    with only_files({f"{number}/{each.name}": each.content for number, each in enumerate(uploads)}) as found:
        yield Sent({path: each.field for path, each in zip(found, uploads, strict=True)})


def examples(*names: str) -> tuple[Upload, ...]:
    """Built-in examples, as if they were sent."""
    return tuple(Upload("file", name, (EXAMPLES / name).read_bytes()) for name in names)
