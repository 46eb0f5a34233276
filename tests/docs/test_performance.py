"""The tables of timings stay in step with the benchmarks, which rewrite their rows."""

import shutil
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def pages(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module("pages")


def rows_of(page, pages):
    return [row for _, row in pages.timing_rows(page.read_text(encoding="utf-8").split("\n"))]


@pytest.mark.module("resource")
def test_every_case_stands_once_with_its_peer(pages):
    cases = import_module("measure").all_cases().values()
    shown = [(row["Work"], row.get("Peer", "")) for row in rows_of(pages.PAGES[0], pages)]
    assert sorted(shown) == sorted((case.work, case.peer_name) for case in cases)


def test_the_readme_repeats_the_manuals_figures(pages):
    manual, readme = (rows_of(page, pages) for page in pages.PAGES)
    assert readme
    for row in readme:
        assert any(row.items() <= full.items() for full in manual), row


def test_a_measurement_changes_only_its_own_rows(pages, tmp_path):
    copies = [Path(shutil.copy(page, tmp_path)) for page in pages.PAGES]
    before = [rows_of(page, pages) for page in copies]
    works = before[1][0]["Work"], before[0][-1]["Work"]
    new = {column: column.lower() for column in pages.COLUMNS}
    for work in works:
        pages.update_pages([work, *list(new.values())[1:]], copies)
    for page, rows in zip(copies, before, strict=True):
        for row in rows:
            if row["Work"] in works:
                row.update({column: new[column] for column in row if column != "Work"})
        assert rows_of(page, pages) == rows


def test_a_case_without_a_row_is_reported(pages, tmp_path):
    with pytest.raises(SystemExit, match="Add this row"):
        pages.update_pages(pages.COLUMNS, [Path(shutil.copy(pages.PAGES[0], tmp_path))])
