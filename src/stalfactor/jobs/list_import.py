"""The law's own text as a list to check against, and what has changed in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from stalfactor.answers import Json, Told, told
from stalfactor.inputs.annex_list import ImportedList, import_list
from stalfactor.inputs.list_files import list_files, read_lists
from stalfactor.jobs.starters import Files, require_free_name
from stalfactor.law.list_changes import ListChange, list_changes
from stalfactor.schemas.legal_list import Origin


@dataclass(frozen=True)
class ListImport:
    """An imported list, its files within `folder`, and its changes against the built-in one."""

    imported: ImportedList
    built_in: Origin
    changes: list[ListChange]
    folder: Path
    files: Files

    @property
    def written(self) -> list[str]:
        """The path of each file."""
        return [str(self.folder / name) for name in self.files]

    @property
    def counts(self) -> dict[str, int]:
        """How many categories, housing systems and techniques were read."""
        found = self.imported.found
        return {
            "categories": len(found.categories),
            "housing": len(found.housing),
            "techniques": len({each.code for each in found.techniques}),
        }

    def plain(self) -> Json:
        """The JSON."""
        found = self.imported.found
        return {
            "files": self.written,
            "list": found.origin().plain() | {"name": found.name},
            "counts": self.counts,
            "compared_with": self.built_in.plain() | {"name": self.built_in.name},
            "changes": [each.plain() for each in self.changes],
            "warnings": list(map(str, self.imported.warnings)),
            "remarks": list(map(str, self.imported.remarks)),
        }

    def messages(self) -> list[Told]:
        """The warnings and the remarks."""
        return told("warning", self.imported.warnings) + told("remark", self.imported.remarks)


def list_import(annexes: Sequence[Path], name: str | None, folder: Path) -> ListImport:
    """Read annexes V and VI, for the list NAME/omgevingsregeling in a folder. Nothing is written yet."""
    require_free_name(name)
    (known,) = read_lists(families=["omgevingsregeling"])
    imported = import_list(annexes, known)
    home = f"{name or 'my-lists'}/{known.family}"
    files = {f"{home}/{file}": content for file, content in list_files(imported.found).items()}
    return ListImport(imported, known.origin(), list_changes(known, imported.found), folder, files)
