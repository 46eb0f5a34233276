"""Run the benchmark cases, print their table, and exit 1 if a target is missed."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from case import Case
from measure import all_cases
from pages import COLUMNS, Figures, cells, line, speed_ratio, update_pages

HERE = Path(__file__).parent


def measure(case: Case) -> Figures:
    """Measure in fresh processes: the first fills an empty cache, and the second uses it."""
    figures: Figures = {}
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache, "MPLBACKEND": "Agg"}
        for phase in ("cold", "warm"):
            command = [sys.executable, str(HERE / "measure.py"), phase, case.name]
            done = subprocess.run(command, env=environment, capture_output=True, text=True)
            if done.returncode:
                print(done.stderr, file=sys.stderr)
                return {"error": "answers differ" if "AssertionError" in done.stderr else "failed"}
            figures |= json.loads(done.stdout.splitlines()[-1])
    return figures


def targets(case: Case, figures: Figures) -> dict[str, bool | None]:
    """Return whether each target is met, which is unknown without its peer."""
    ours, peer, ratio = figures["ours"], figures.get("peer"), speed_ratio(figures)
    met: dict[str, bool | None] = {}
    if case.ratio:
        met[f"{case.ratio:g} ×"] = ratio and ratio >= case.ratio
    if case.most_seconds:
        met[f"under {case.most_seconds:g} s"] = ours < case.most_seconds
    if extra := case.most_extra_seconds:
        met[f"under {extra:g} s more"] = peer and ours - peer < extra
    if cold := case.most_cold_ratio:
        met[f"first call under {cold:g} × later ones"] = figures["cold"] <= cold * ours
    if case.most_gigabytes:
        met[f"under {case.most_gigabytes:g} GB"] = figures["gigabytes"] < case.most_gigabytes
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the cases whose name contains one of these")
    parser.add_argument("--write", action="store_true", help="update the manual and the README")
    options = parser.parse_args()
    cases = list(all_cases().values())
    chosen = [case for case in cases if any(text in case.name for text in options.names or [""])]
    if not chosen:
        parser.error(f"the cases are {', '.join(case.name for case in cases)}")
    print(line([*COLUMNS, "Target", "Met"]))
    passed = True
    for case in chosen:
        figures = measure(case)
        if "error" in figures:
            print(line([case.work, figures["error"]]), flush=True)
            passed = False
            continue
        met = targets(case, figures)
        missed = False in met.values()
        verdict = "no" if missed else "unknown" if None in met.values() else "yes" * bool(met)
        print(line([*cells(case, figures), ", ".join(met), verdict]), flush=True)
        passed &= not missed
        if options.write:
            update_pages(cells(case, figures))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
