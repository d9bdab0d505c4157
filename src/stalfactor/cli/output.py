"""Where a command's result goes."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from stalfactor.answers import Json
from stalfactor.errors import InputError
from stalfactor.messages import msg, notice
from stalfactor.reports.formats import terminal

if TYPE_CHECKING:
    from stalfactor.jobs.results import AnyResult
    from stalfactor.reports.formats.sheets import Sheet


@dataclass(frozen=True)
class Output:
    """The user's choices for the terminal and for files."""

    as_json: bool = False
    lang: str = "nl"
    dutch_csv: bool = False
    report: Path | None = None
    out: Path | None = None

    def show(self, data: Json, summary: Callable[[], None]) -> None:
        """Print the JSON or the summary, and the JSON's own `warnings` on standard error."""
        if self.as_json:
            from stalfactor.jobs.results import to_json

            sys.stdout.write(to_json(data).decode())
        else:
            summary()
        sys.stdout.flush()
        warnings = data.get("warnings")
        for warning in warnings if isinstance(warnings, list) else ():
            terminal.note(msg("Warning: {warning}", warning=warning))

    def table(self, sheets: "Callable[[], Sequence[Sheet]]", path: Path | None) -> None:
        """Write a table, if it was asked for."""
        if path:
            from stalfactor.reports.result_files import write_table

            _spare_inputs(path)
            write_table(path, sheets(), self.lang, self.dutch_csv)
            terminal.note(msg("Wrote {path}", path=str(path)))

    def file(self, content: Callable[[str], bytes], path: Path | None) -> None:
        """Write a file in the format of its suffix, if it was asked for."""
        if path:
            from stalfactor.reports.formats.publish import write_file

            write_file(path, content(path.suffix.casefold().lstrip(".")))
            terminal.note(msg("Wrote {path}", path=str(path)))

    def reading(self, content: Callable[[], str], path: Path | None, earlier: Path | None) -> None:
        """Write a reading, if it was asked for. It may replace the one whose answers it holds."""
        if path and not (earlier and earlier.resolve() == path.resolve()):
            _spare_inputs(path)
        self.file(lambda _: content().encode(), path)

    def document(self, result: "AnyResult") -> None:
        """Write the report, if it was asked for."""
        if self.report:
            from stalfactor.reports.result_files import report

            self.file(lambda kind: report(result, self.lang, kind), self.report)
            if result.advice and (unfit := result.advice.unfit):
                terminal.note(msg("Warning: {warning}", warning=unfit))


def _spare_inputs(path: Path) -> None:
    from stalfactor.file_access import was_read

    if was_read(path):
        raise InputError(
            notice("output_is_input", "this is one of the inputs, so it is not overwritten"),
            msg("Choose another name."),
            file=path,
        )
