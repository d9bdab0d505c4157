"""The sheets of XLSX, ODS and XLS workbooks, with what they show besides values."""

from pathlib import Path

from stalfactor.file_access import open_zip
from stalfactor.tables.workbooks import ods, xls, xlsx
from stalfactor.tables.workbooks.sheet_grid import Sheet, damage, unreadable


def sheets(data: bytes, path: Path) -> list[Sheet]:
    """The name, the rows and the looks of each sheet."""
    with damage(path):
        if not data.startswith(b"PK"):
            found = xls.sheets(data, path)
        else:
            archive = open_zip(data, path)
            found = (ods if "content.xml" in archive.namelist() else xlsx).sheets(archive, path)
    if not found:
        raise unreadable(path)
    return found
