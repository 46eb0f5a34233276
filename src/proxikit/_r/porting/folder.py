"""Put a finished port in place. A failure leaves an earlier one whole, and added files stay."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError, listing, warn
from proxikit._base.files import file_checksum, place_to_keep
from proxikit._r.parity.recording import ABOUT, is_edited

RECORDING = "recording"
_WORK = ".proxikit-port-"


def checksums(folder: Path, files: list[str]) -> dict[str, str]:
    """Return those of a port's files, but for its recording, which holds them and its own."""
    return {
        name: file_checksum(folder / name)
        for name in files
        if not name.startswith(f"{RECORDING}/") and (folder / name).is_file()
    }


def earlier_port(out: Path, force: bool) -> dict[str, Any]:
    """Return what the port in `out` says of itself, if it may be replaced."""
    about = None
    with suppress(OSError, ValueError, KeyError, TypeError):
        stated, inside = json.loads((out / RECORDING / ABOUT).read_bytes())["script"], out.resolve()
        files = [n for n in stated["files"] if (out / n).parent.resolve().is_relative_to(inside)]
        about = stated | {"files": [name for name in files if (out / name).exists()]}
    if about is None:
        if out.exists() and not (
            out.is_dir() and all(n.startswith(_WORK) for n in os.listdir(out))
        ):
            raise ProxikitError(
                f"{out} exists and is not a port that `proxikit from-r` wrote, so it is left "
                "alone. Choose another place with --out."
            )
        return {"files": []}
    now, then = checksums(out, about["files"]), about.get("checksums", {})
    edited = [name for name in now if now[name] != then.get(name, now[name])]
    edited += [RECORDING] * is_edited(out / RECORDING)
    if edited and not force:
        raise ProxikitError(
            f"{out} has your changes to {listing(edited)}, so it is left alone. Choose another "
            "place with --out, or add --force to replace it."
        )
    return about


@contextmanager
def work_folder(out: Path) -> Iterator[Path]:
    """Yield a hidden folder on the file system of `out`."""
    near = next(folder for folder in (out, *out.resolve().parents) if folder.is_dir())
    try:
        with tempfile.TemporaryDirectory(prefix=_WORK, dir=near) as folder:
            (Path(folder) / "new").mkdir()
            yield Path(folder) / "new"
    except OSError as error:
        message = f"Cannot write {out} ({error.strerror}). Choose another place with --out."
        raise ProxikitError(message) from None


def publish(new: Path, files: list[str], out: Path, force: bool) -> None:
    """Move `files` from the work folder into `out`, in place of an earlier port's."""
    about = earlier_port(out, force)
    earlier = about["files"]
    for name in files:
        if name not in earlier and (out / name).exists():
            raise ProxikitError(
                f"{out / name} was not written by proxikit, and this port would replace it. "
                "Move it, or choose another place with --out."
            )
    kept = []
    if not force and "checksums" not in about:  # Version 0.1 wrote none, so any may hold edits.
        fresh = checksums(new, files)
        kept = [name for name, sum_ in checksums(out, earlier).items() if sum_ != fresh.get(name)]
    moves = [
        (out / name, place_to_keep(out / name) if name in kept else new.with_name("old") / name)
        for name in earlier
    ]
    moves += [(new / name, out / name) for name in files]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
    if kept:
        warn(f"{listing(kept)} in {out} may have held your changes, and now end in .kept.")
