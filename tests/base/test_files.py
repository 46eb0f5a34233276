"""A table is written whole or not at all, to whatever the path names."""

import errno
import os
import stat

import pytest

from proxikit import ProxikitError, io

CSV = ",1\n1,0.5\n"


def test_a_full_disk_leaves_the_earlier_file_and_no_other(write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left")

    path = write("earlier", "t.csv")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ProxikitError, match=r"t\.csv cannot be written: No space left"):
        io.write_table([[0.5]], path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_links_target_is_replaced_and_stays_private(write, tmp_path):
    (target := write("earlier", "t.csv")).chmod(0o600)
    (link := tmp_path / "link.csv").symlink_to("t.csv")
    io.write_table([[0.5]], link)
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == (CSV, 0o600)


def test_a_pipe_and_standard_output_are_written_to(tmp_path, capfd):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        io.write_table([[0.5]], pipe)
        assert reader.read() == CSV
    os.write(1, b"before\n")
    io.write_table([[0.5]], "/dev/stdout")
    assert capfd.readouterr().out == "before\n" + CSV
