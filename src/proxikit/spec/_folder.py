"""Put a finished result folder in place, so that no failure and no other run harms it.

Work is done in hidden entries beside the folder, which then takes one rename to replace. A mount
point cannot be renamed, nor can a folder in a read-only parent. There the hidden entries lie
inside the folder, and its content is replaced entry by entry.
"""

import contextlib
import errno
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.files import file_checksum, place_to_keep
from proxikit.spec._claim import Claim
from proxikit.spec._data import files_read
from proxikit.spec._locks import locked
from proxikit.spec._manifest import FILE_NAME, read_manifest, write_manifest

_INSIDE = ".proxikit."
_CANNOT_BE_RENAMED = (errno.EBUSY, errno.EXDEV, errno.EACCES, errno.EPERM)


class Destination:
    """The place of a result folder. Use it inside `alone` or `among_batches`."""

    def __init__(self, out: Path, claim: Claim) -> None:
        self.given, self.path, self.claim = out, out.resolve(), claim
        self.in_place = self.path.is_dir() and (
            os.path.ismount(self.path) or not os.access(self.path.parent, os.W_OK)
        )
        self._area = self.path if self.in_place else self.path.parent
        self._prefix = _INSIDE if self.in_place else f".{self.path.name}."

    def hidden(self, purpose: str) -> Path:
        """Name a place for work, on the file system of the results."""
        return self._area / f"{self._prefix}{purpose}"

    def _hidden_like(self, purpose: str) -> list[Path]:
        pattern = re.compile(re.escape(self._prefix) + purpose)
        return [path for path in self._area.iterdir() if pattern.fullmatch(path.name)]

    def sweep_folder(self, version: str) -> Path:
        """Name the place where this spec's sweep gathers, given a hash of what it depends on."""
        return self.hidden(f"sweep-{version[:16]}-{self.claim.place(self.path)}")

    @property
    def unfinished(self) -> Path:
        """Where the finished steps of a failed run are kept."""
        beside = self.path.with_name(f"{self.path.name}.unfinished")
        return self.hidden("unfinished") if self.in_place else beside

    @contextlib.contextmanager
    def alone(self) -> Iterator[None]:
        """Wait until nobody else writes here, and keep it so."""
        with self._entered():
            for lock in self._hidden_like(r"batch-[0-9a-f]{8}\.lock"):
                with locked(lock, self.given):
                    pass
            for dead in self._hidden_like("writing-[0-9a-f]{8}"):
                shutil.rmtree(dead, ignore_errors=True)
            yield

    @contextlib.contextmanager
    def among_batches(self) -> Iterator[None]:
        """Write here along with other batches of a sweep, but not along with a whole run."""
        with contextlib.ExitStack() as held:
            with self._entered():
                lock = self.hidden(f"batch-{secrets.token_hex(4)}.lock")
                held.enter_context(locked(lock, self.given))
            yield

    @contextlib.contextmanager
    def _entered(self) -> Iterator[None]:
        self._area.mkdir(parents=True, exist_ok=True)
        with locked(self.hidden("lock"), self.given):
            if not self.path.exists() and self.hidden("earlier").exists():
                self.hidden("earlier").rename(self.path)  # A run was killed between two renames.
            if self.path.is_dir():
                _undo_exchange(self.path)
            self._check()
            yield

    def _check(self) -> None:
        if not self.path.exists():
            return
        if not self.path.is_dir() or (_entries(self.path) and read_manifest(self.path) is None):
            raise ProxikitError(
                f"{self.given} exists and is not a folder of proxikit's results, so it is left "
                "alone. Choose another place with --out."
            )
        if Path.cwd().is_relative_to(self.path):
            raise ProxikitError(
                f"{self.given} is replaced as a whole, so it cannot hold the working directory. "
                "Choose another place with --out."
            )
        self.claim.check_inputs(self.path)

    def check_replaceable(self) -> None:
        """Refuse a folder with the user's edits, or another spec's results. Ask before the work."""
        if not self.claim.force and (objection := self.claim.objection(self.path)):
            raise ProxikitError(
                f"{self.given} {objection}, so it is left alone. Move what you want to keep, "
                "choose another place with --out, or add --force to replace it."
            )

    @contextlib.contextmanager
    def scratch_folder(self) -> Iterator[Path]:
        """Yield a new hidden folder, and remove it unless it has been renamed."""
        folder = self.hidden(f"writing-{secrets.token_hex(4)}")
        try:
            folder.mkdir()
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def publish(self, folder: Path, manifest: dict[str, Any]) -> None:
        """Add the manifest to `folder`, and make it the result folder.

        It is too late to refuse, so an earlier folder that may hold the user's work is kept.
        """
        self._check()
        checksums = {n: file_checksum(folder / n) for n in _files(folder) if n != FILE_NAME}
        files, owner = sorted([*checksums, FILE_NAME]), self.claim.owner(self.path)
        write_manifest(manifest | {"owner": owner, "files": files, "checksums": checksums}, folder)
        if not self.path.exists():
            folder.rename(self.path)
            return
        added = _added_files(self.path)
        doubt = self.claim.doubt(self.path)
        if in_the_way := [name for name in added if (folder / name).exists()]:
            doubt = f"has files of yours that this run writes too ({listing(in_the_way, 5)})"
        kept = place_to_keep(self.path) if doubt and not self.claim.force else None
        with contextlib.ExitStack() as copies:
            _copy([name for name in added if name not in in_the_way], self.path, folder, copies)
            if self.in_place or not self._replace_by_renaming(folder, kept):
                if kept:  # What lies beside a mount point may go with the container.
                    kept = place_to_keep(self.path / "earlier")
                    ours = [name for name in _files(self.path) if name not in added]
                    _copy(ours + in_the_way, self.path, folder / kept.name, copies)
                _exchange_entries(self.path, folder)
        if kept:
            warn(f"{self.given} {doubt}, so what it held is kept in {kept}.")

    def _replace_by_renaming(self, folder: Path, kept: Path | None) -> bool:
        """Return False if the result folder cannot be renamed, as a bind mount cannot."""
        earlier = kept or self.hidden("earlier")
        shutil.rmtree(self.hidden("earlier"), ignore_errors=True)
        try:
            self.path.rename(earlier)
            folder.rename(self.path)
        except OSError as error:
            if error.errno in _CANNOT_BE_RENAMED and self.path.exists():
                return False
            raise
        finally:
            if not self.path.exists():
                earlier.rename(self.path)
        shutil.rmtree(self.hidden("earlier"), ignore_errors=True)
        return True

    def remove_outdated_work(self) -> None:
        """After a run has finished, remove what the spec's failed and abandoned runs have left."""
        for work in self._hidden_like(f"sweep-[0-9a-f]{{16}}(-{self.claim.place(self.path)})?"):
            shutil.rmtree(work, ignore_errors=True)
        left = self.unfinished
        if (read_manifest(left) or {}).get("error") and not left.is_symlink():
            is_read = any(
                file.resolve().is_relative_to(left) for file in files_read(self.claim.spec)
            )
            if not (is_read or _added_files(left) or self.claim.doubt(left)):
                shutil.rmtree(left, ignore_errors=True)


@contextlib.contextmanager
def writing_to(out: Path) -> Iterator[None]:
    """Turn a full disk or a forbidden folder into a message."""
    try:
        yield
    except OSError as error:
        raise ProxikitError(
            f"cannot write the results to {out}: {error.strerror or error}. "
            "Any earlier results are unchanged."
        ) from error


def _is_content(name: str) -> bool:
    """A new file system comes with a lost+found at its top."""
    return name != "lost+found" and not name.startswith((_INSIDE, f".{_INSIDE}"))


def _entries(folder: Path) -> list[str]:
    """Return the names at the top of a folder, with the manifest last."""
    return sorted(filter(_is_content, os.listdir(folder)), key=lambda name: name == FILE_NAME)


def _files(folder: Path) -> list[str]:
    found = []
    for parent, folders, names in os.walk(folder):
        links = [name for name in folders if os.path.islink(os.path.join(parent, name))]
        prefix = Path(parent).relative_to(folder)
        found += [prefix / name for name in names + links]
    return sorted(path.as_posix() for path in found if _is_content(path.parts[0]))


def _exchange_folders(out: Path) -> list[Path]:
    """Name where the new entries wait, where the old ones go, and the latter once all are there."""
    return [out / f"{_INSIDE}{stage}" for stage in ("arriving", "leaving", "left")]


def _exchange_entries(out: Path, new: Path) -> None:
    """Replace the content of `out`. It has a manifest only while it is whole."""
    arriving, leaving, left = _exchange_folders(out)
    try:
        shutil.move(new, arriving)
        leaving.mkdir()
        for name in reversed(_entries(out)):
            (out / name).rename(leaving / name)
        leaving.rename(left)
        for name in _entries(arriving):
            (arriving / name).rename(out / name)
    finally:
        _undo_exchange(out)


def _undo_exchange(out: Path) -> None:
    """Bring back the earlier content if an exchange stopped half way, and clear up after it."""
    arriving, leaving, left = _exchange_folders(out)
    if left.exists() and (manifest := read_manifest(arriving)):
        for name in {Path(file).parts[0] for file in manifest["files"]} & set(_entries(out)):
            (out / name).rename(arriving / name)
        left.rename(leaving)
    if leaving.exists():
        for name in _entries(leaving):
            (leaving / name).replace(out / name)
    for folder in (leaving, left, arriving):
        shutil.rmtree(folder, ignore_errors=True)


def _added_files(folder: Path) -> list[str]:
    """Return the files of a result folder that its run did not write."""
    ours = set((read_manifest(folder) or {}).get("files", []))
    return [name for name in _files(folder) if name not in ours]


def _copy(names: list[str], old: Path, new: Path, copies: contextlib.ExitStack) -> None:
    """Copy files. `copies` removes them again, unless their folder has been moved by then."""
    for name in names:
        (new / name).parent.mkdir(parents=True, exist_ok=True)
        copies.callback((new / name).unlink, missing_ok=True)
        shutil.copy2(old / name, new / name, follow_symlinks=False)
