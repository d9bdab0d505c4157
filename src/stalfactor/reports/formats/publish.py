"""Putting finished files in place, so that a failure leaves the earlier ones whole."""

import itertools
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from stalfactor.errors import InputError, reason
from stalfactor.inputs.stored_results import read_manifest
from stalfactor.messages import msg, notice
from stalfactor.schemas.manifest import AMENDMENT, LISTS, MANIFEST, sha256

Content = bytes | Iterable[bytes]  # whole, or in pieces that are made as they are written
_MOVE_AWAY = msg("Move it away, or choose another folder with --out.")


@contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        remedy = msg(
            "If it is open in Excel or a PDF reader, close it and try again; otherwise choose another place."
        )
        raise InputError(
            notice("file_not_replaceable", "the file cannot be replaced"), remedy, file=target
        ) from None
    except OSError as error:
        raise InputError(
            notice("file_not_writable", "it cannot be written ({reason})", reason=reason(error)),
            msg("Choose another place."),
            file=target,
        ) from None


def write_files(folder: Path, files: Mapping[str, Content], moves: Mapping[str, str] | None = None) -> None:
    """Write all files or none. `moves` renames earlier files in the same step."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".stalfactor-", dir=folder, ignore_cleanup_errors=True)
    with scratch as name:
        stage = Path(name)
        moves = moves or {}
        steps = [(folder / old, folder / new) for old, new in moves.items()]
        for number, (file, content) in enumerate(files.items()):
            target = folder / file
            with _writing(target):
                if target.exists() and not target.is_file():
                    raise InputError(
                        notice("target_not_a_file", "this is not an ordinary file"),
                        msg("Choose another name."),
                        file=target,
                    )
                target.parent.mkdir(parents=True, exist_ok=True)
                with (stage / f"new-{number}").open("wb") as stream:
                    stream.writelines([content] if isinstance(content, bytes) else content)
                if target.exists() and len(files) > 1 and file not in moves:
                    steps.append((target, stage / f"old-{number}"))
            steps.append((stage / f"new-{number}", target))
        _rename_all(steps, stage)


def _rename_all(steps: list[tuple[Path, Path]], stage: Path) -> None:
    begun = []
    try:
        for source, target in steps:
            begun.append((source, target))
            with _writing(target if source.parent == stage else source):
                source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        raise


def write_file(path: Path, content: Content) -> None:
    """Write one file."""
    write_files(path.parent, {path.name: content})


def refuse_existing(path: Path) -> None:
    """Refuse a name that is taken."""
    with _writing(path):
        if path.exists():
            raise InputError(
                notice("file_already_exists", "the file already exists"),
                msg("Choose another name, or move it away."),
                file=path,
            )


def write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write files that must not exist yet."""
    for name in files:
        refuse_existing(folder / name)
    write_files(folder, files)


def own_files(folder: Path, names: list[str]) -> dict[str, str]:
    """The files of an earlier build with their hashes. Any other file with one of the names is refused."""
    try:
        own = {MANIFEST: ""} | read_manifest(folder).files
    except InputError:
        own = {}
    with _writing(lists := folder / LISTS):
        is_no_folder = lists.is_symlink() or (lists.exists() and not lists.is_dir())
    if is_no_folder and any(Path(name).parent.name == LISTS for name in (*names, *own)):
        raise InputError(
            notice("target_not_a_folder", "this is not an ordinary folder"), _MOVE_AWAY, file=lists
        )
    for name in names:
        with _writing(folder):
            if name not in own and (folder / name).exists():
                problem = notice(
                    "file_not_of_build",
                    "this file is not listed in the manifest of an earlier build, so it is not overwritten",
                )
                raise InputError(problem, _MOVE_AWAY, file=folder / name)
    return own


def _is_edited_draft(folder: Path, name: str, digest: str) -> bool:
    """The amendment and the proposed list are drafts, which a user may have worked on."""
    with _writing(path := folder / name):
        return (
            Path(name).parts[0] in (AMENDMENT, LISTS)
            and path.is_file()
            and sha256(path.read_bytes()) != digest
        )


def write_build(folder: Path, files: Mapping[str, bytes]) -> dict[str, str]:
    """Replace a build. Files that are not renewed, and edited drafts, get the name that is returned."""
    moves = {}
    for name, digest in sorted(own_files(folder, list(files)).items()):
        if (name not in files and (folder / name).exists()) or _is_edited_draft(folder, name, digest):
            stale = Path(name)
            names = (
                stale.with_stem(f"{stale.stem}.previous{f'-{number}' * (number > 1)}").as_posix()
                for number in itertools.count(1)
            )
            moves[name] = next(free for free in names if not (folder / free).exists())
    had_lists = (folder / LISTS).exists()
    try:
        write_files(folder, files, moves)
    except BaseException:
        if not had_lists:
            with suppress(OSError):
                (folder / LISTS).rmdir()
        raise
    return moves
