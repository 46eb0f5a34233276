"""`manifest.json`: what a result folder holds, and how it was made."""

import json
import math
import platform
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from proxikit import __version__
from proxikit._base.files import checksum
from proxikit.spec._data import Input
from proxikit.spec._format import VERSION
from proxikit.spec._model import Spec

FILE_NAME = "manifest.json"
FORMAT, FORMAT_VERSION = "proxikit results", 1


@cache
def versions() -> dict[str, str]:
    libraries = ("numpy", "scipy", "numba", "pandas", "matplotlib", "scikit-learn", "nlopt")
    found = {"proxikit": __version__, "python": platform.python_version()}
    for name in libraries:
        try:
            found[name] = metadata.version(name)
        except metadata.PackageNotFoundError:
            continue
    return found


def new_manifest(spec: Spec, inputs: Mapping[str, Input]) -> dict[str, Any]:
    """Return the entries that a single run and a sweep share."""
    seed = spec.seed.as_written()
    own_seeds = {name: step.seed.as_written() for name, step in spec.steps.items() if step.seed}
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "title": spec.title,
        "source": spec.source,
        "spec_file": spec.path.name,
        "spec": {"version": VERSION, **spec.document.content, "seed": seed},
        "inputs": {
            name: {"origin": entry.origin, "sha256": entry.sha256, "reading": entry.reading}
            for name, entry in inputs.items()
        },
        "versions": versions(),
        "seeds": {"spec": seed, "steps": own_seeds},
        "warnings": [
            {"where": name, "message": message}
            for name, entry in inputs.items()
            for message in entry.warnings
        ],
    }


def _strict(value: Any) -> Any:
    """Spell as text the numbers that JSON lacks."""
    if isinstance(value, dict):
        return {str(key): _strict(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(entry) for entry in value]
    if isinstance(value, np.generic):
        return _strict(value.item())
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def write_manifest(manifest: dict[str, Any], folder: Path) -> None:
    content = _strict(manifest)
    text = json.dumps(content | {"checksum": _own_checksum(content)}, indent=2, default=str)
    (folder / FILE_NAME).write_text(text + "\n", encoding="utf-8")


def has_checksums(manifest: dict[str, Any]) -> bool:
    """Tell whether a manifest vouches for its files. One of version 0.1, or edited, cannot."""
    return "checksums" in manifest and manifest.get("checksum") == _own_checksum(manifest)


def _own_checksum(manifest: dict[str, Any]) -> str:
    rest = {key: value for key, value in manifest.items() if key != "checksum"}
    return checksum([json.dumps(rest, sort_keys=True, default=str).encode()])


def read_manifest(folder: Path) -> dict[str, Any] | None:
    """Return a folder's manifest, or None if proxikit did not write the folder."""
    try:
        manifest = json.loads((folder / FILE_NAME).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return manifest if isinstance(manifest, dict) and manifest.get("format") == FORMAT else None
