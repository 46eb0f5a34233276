"""What a workflow must know of a spec before it schedules it."""

import os
from dataclasses import dataclass
from pathlib import Path

from proxikit.spec._data import input_files
from proxikit.spec._load import load


@dataclass(frozen=True)
class Plan:
    """The files that a spec reads and the size of its sweep.

    Attributes
    ----------
    files : tuple of Path
        The data files, of all combinations. Data sets are pinned by checksum, and not listed.
    combinations : int
        The size of the sweep, or 0 if there is none.
    """

    files: tuple[Path, ...]
    combinations: int


def plan(path: str | os.PathLike[str]) -> Plan:
    """Check a spec, without reading its data, and say what running it involves.

    Parameters
    ----------
    path : path-like
        The spec.

    Returns
    -------
    Plan

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from proxikit import spec
    >>> text = "{steps: {draw: {call: stats.runif, args: {n: 1}}}, sweep: {seed: 1:10}}"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "draw.yaml")
    ...     _ = path.write_text(text)
    ...     spec.plan(path)
    Plan(files=(), combinations=10)
    """
    spec = load(path)
    return Plan(tuple(input_files(spec)), spec.combinations)
