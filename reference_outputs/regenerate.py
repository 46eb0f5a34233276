"""Record R's answers to the repository's specs: those named, or else all of them.

python reference_outputs/regenerate.py [SPEC ...]
"""

import os
import sys
from pathlib import Path

from proxikit import ProxikitError
from proxikit._r.parity.run import compare_with_r
from proxikit._r.verdicts import PARTIAL

HERE = Path(__file__).resolve().parent
SPEC_FOLDERS = (HERE.parent / "specs", HERE.parent / "tests" / "parity" / "specs")


def record(spec: Path) -> bool:
    """Record one spec, and tell whether all is well."""
    try:
        comparison = compare_with_r(spec, HERE / spec.stem, force=True)
    except ProxikitError as error:
        print(error)
        return False
    # A partial comparison will do: the recording keeps our own values of the rest.
    is_sound = comparison.status in (0, PARTIAL)
    print(f"{spec.name}: {comparison.conclusion}" if is_sound else comparison, flush=True)
    return is_sound


if __name__ == "__main__":
    os.environ["MPLBACKEND"] = "Agg"
    everything = sorted(spec for folder in SPEC_FOLDERS for spec in folder.glob("*.yaml"))
    verdicts = [record(spec) for spec in map(Path, sys.argv[1:] or everything)]
    sys.exit(not all(verdicts))
