"""Whether a run may replace a result folder: whose results it holds, and what was edited there."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError, listing
from proxikit._base.files import file_checksum
from proxikit.spec._data import files_read, input_files
from proxikit.spec._manifest import FILE_NAME, has_checksums, read_manifest
from proxikit.spec._model import Spec
from proxikit.spec._reuse import digest


@dataclass(frozen=True)
class Claim:
    """A spec's claim to a result folder. Each `folder` is a resolved path."""

    spec: Spec
    #: Whether the user has named the folder.
    is_chosen: bool = False
    force: bool = False

    def place(self, folder: Path) -> str:
        """Hash the way from the folder to the spec, which stays when the whole project moves."""
        file = self.spec.path.parent.resolve() / self.spec.path.name
        way = os.path.relpath(file, folder) if file.drive == folder.drive else file
        return digest(Path(way).as_posix())[:16]

    @cached_property
    def _content(self) -> str:
        data = [file_checksum(path) for path in input_files(self.spec) if path.is_file()]
        return digest(self.spec.document.content, data)[:16]

    def owner(self, folder: Path) -> dict[str, str]:
        """Return what a manifest knows the spec by: after an edit, and after a move."""
        return {"place": self.place(folder), "content": self._content}

    def check_inputs(self, folder: Path) -> None:
        """Refuse a folder in which the run would replace a file that it reads."""
        listed = (read_manifest(folder) or {}).get("files", [])
        tops = {
            *self._tables(),
            *(("shared", "combinations") if self.spec.sweep else self.spec.steps),
        }
        for path in files_read(self.spec):
            if (file := path.resolve()).is_file() and file.is_relative_to(folder):
                name = file.relative_to(folder)
                if name.as_posix() in listed or name.parts[0] in tops:
                    raise ProxikitError(
                        f"the spec reads {path}, which this run would replace, and not even "
                        "--force does that. Move the file, or choose another place with --out."
                    )

    def objection(self, folder: Path) -> str | None:
        """Say what the user would lose with the folder, as far as its manifest can tell."""
        if (manifest := read_manifest(folder)) is None:
            return None
        if self._is_anothers(folder, manifest):
            return f"holds the results of another spec named {manifest['spec_file']}"
        listed = manifest.get("files", [])
        theirs = [n for n in self._tables() if n not in listed and (folder / n).exists()]
        if has_checksums(manifest):
            theirs += [
                name
                for name, written in manifest["checksums"].items()
                if (folder / name).is_file() and file_checksum(folder / name) != written
            ]
        return f"has changes of yours in {listing(theirs, 5)}" if theirs else None

    def doubt(self, folder: Path) -> str | None:
        """Say why the folder is not known to hold only unchanged results of this spec."""
        manifest = read_manifest(folder)
        if manifest is None or has_checksums(manifest):
            return self.objection(folder)
        if "checksums" in manifest:
            return f"has changes of yours in {FILE_NAME!r}"
        return "has no checksums to tell whether you have edited it"

    def _tables(self) -> list[str]:
        if self.spec.sweep:
            return ["summary.csv"]
        return ["objects.csv"] if self.spec.findings else []

    def _is_anothers(self, folder: Path, manifest: dict[str, Any]) -> bool:
        # Two names make two specs plain to see, so who sends both to one folder means it.
        if self.is_chosen and manifest.get("spec_file") != self.spec.path.name:
            return False
        if (owner := manifest.get("owner")) is None:
            return False
        return owner["place"] != self.place(folder) and owner["content"] != self._content
