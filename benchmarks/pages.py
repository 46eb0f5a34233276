"""Put the figures into the tables of the manual and the README.

The pages decide where a case stands and which columns it shows. Its row is the one that starts with
its `work`, so a new case needs such a row in docs/performance.md, with any figures.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from case import Case

Figures: TypeAlias = dict[str, Any]

ROOT = Path(__file__).parents[1]
COLUMNS = ["Work", "Peer", "Its time", "Ours", "Ratio", "One thread", "First call", "Memory"]
PAGES = (ROOT / "docs" / "performance.md", ROOT / "README.md")
#: Heads the peer's column where the peer does other work than ours, so that no ratio is shown.
BESIDE = "Beside"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def peer_seconds(figures: Figures) -> float | None:
    """Return the peer's time for as much work as ours does."""
    return figures["peer"] * figures["work_ratio"] if "peer" in figures else None


def speed_ratio(figures: Figures) -> float | None:
    peer = peer_seconds(figures)
    return peer and peer / figures["ours"]


def cells(case: Case, figures: Figures) -> list[str]:
    peer, ratio = peer_seconds(figures), speed_ratio(figures)
    absent = ", ".join(need.removeprefix("R:") for need in figures["missing"])
    return [
        case.work,
        case.peer_name,
        duration(peer) if peer else f"missing: {absent}" * bool(absent),
        duration(figures["ours"]),
        "" if not ratio else f"{ratio:,.0f} ×" if ratio >= 20 else f"{ratio:.3g} ×",
        duration(figures["one_thread"]),
        duration(figures["cold"]),
        f"{figures['gigabytes']:.2f} GB",
    ]


def line(row: Iterable[str]) -> str:
    return f"| {' | '.join(row)} |"


def timing_rows(lines: list[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the position, and the cells by column, of each row in a page's tables of timings."""
    columns: list[str] = []
    for position, text in enumerate(lines):
        row = text[2:-2].split(" | ")
        if not text.startswith("|"):
            columns = []
        elif row[0] == COLUMNS[0]:
            columns = ["Peer" if name == BESIDE else name for name in row]
        elif columns and not text.startswith("|-"):
            yield position, dict(zip(columns, row, strict=True))


def update_pages(row: list[str], pages: Iterable[Path] = PAGES) -> None:
    """Replace a case's row wherever it stands, and keep all else."""
    new, is_placed = dict(zip(COLUMNS, row, strict=True)), False
    for page in pages:
        lines = page.read_text(encoding="utf-8").split("\n")
        for position, old in timing_rows(lines):
            if old["Work"] == new["Work"]:
                lines[position], is_placed = line(new[column] for column in old), True
        page.write_text("\n".join(lines), encoding="utf-8")
    if not is_placed:
        raise SystemExit(f"Add this row to a table of docs/performance.md:\n{line(row)}")
