"""Unicode is read in silence, and anything else with a message that names `encoding`."""

import subprocess

import pytest

from proxikit import ProxikitError, ProxikitWarning, spec
from proxikit.io import read_table

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
WESTERN = ["Zoë", "Größe", "cœur", "µg/m³", "°C", "l’été", "€5", "“quoted”", "a×÷§¶±¤¦¬"]


def table(*names):
    return "name,x\n" + "".join(f"{name},5\n" for name in names)


@pytest.mark.parametrize("encoding", UNICODE)
@pytest.mark.parametrize(
    "name", [*WESTERN, "Ã©", "Jiří", "Привет", "東京", "a😀", "coding: cp1252"]
)
def test_unicode_is_read_whatever_it_looks_like(saved, encoding, name):
    assert list(read_table(saved(table(name, "b").encode(encoding))).index) == [name, "b"]


@pytest.mark.parametrize("encoding", UNICODE)
def test_a_file_of_numbers_only(saved, encoding):
    found = read_table(saved("1.5,2.5\n3.5,4.5\n".encode(encoding)), header=False)
    assert found.to_numpy().tolist() == [[1.5, 2.5], [3.5, 4.5]]


def test_one_accent_at_the_end_of_a_large_file(saved):
    text = table(*(f"{'object ' * 30}{i}" for i in range(50_000)), "Zoë")
    assert read_table(saved(text)).index[-1] == "Zoë"
    with pytest.warns(ProxikitWarning, match="line 50002 on gives 'Zoë'"):
        assert read_table(saved(text.encode("cp1252"))).index[-1] == "Zoë"


@pytest.mark.parametrize("name", WESTERN)
def test_windows_1252_is_read_with_a_warning_until_it_is_confirmed(saved, name):
    path = saved(table(name, "b").encode("cp1252"))
    with pytest.warns(ProxikitWarning, match="confirm with `encoding: cp1252`"):
        assert list(read_table(path).index) == [name, "b"]
    assert list(read_table(path, encoding="cp1252").index) == [name, "b"]


@pytest.mark.parametrize(
    ("encoding", "name", "garbled"),
    [("cp1250", "Jiří", "Jiøí"), ("mac_roman", "José", "JosŽ"), ("cp1251", "Привет", "Ïðèâåò")],
)
def test_another_code_page_is_shown_as_it_was_read(saved, encoding, name, garbled):
    path = saved(table(name, "b").encode(encoding))
    with pytest.warns(ProxikitWarning, match=f"line 2 on gives '{garbled}'.*`encoding.*{encoding}"):
        read_table(path)
    assert read_table(path, encoding=encoding).index[0] == name


def test_a_mix_of_encodings_is_shown_as_it_was_read(saved):
    with pytest.warns(ProxikitWarning, match="line 2 on gives 'Ã©'.*`encoding"):
        read_table(saved(table("é").encode() + b"\xe9,4\n"))


@pytest.mark.parametrize("other", ["b", "bb"])  # An even number of bytes could pass for UTF-16.
def test_bytes_that_windows_1252_lacks_are_refused(saved, other):
    path = saved(table("Šťastný", other).encode("cp1250"))
    with pytest.raises(ProxikitError, match="give `encoding`"):
        read_table(path)
    assert read_table(path, encoding="cp1250").index[0] == "Šťastný"


def test_a_wrong_encoding_is_refused_with_its_line(saved):
    with pytest.raises(ProxikitError, match="line 3: the text is not utf-8"):
        read_table(saved(table("a", "Zoë").encode("cp1252")), encoding="utf-8")


def test_a_spec_that_is_not_unicode(saved, tmp_path):
    text = "title: Café\nsteps: {u: {call: stats.runif, args: {n: 2}}}\n"
    with pytest.warns(ProxikitWarning, match="line 1 on gives 'Café'.*UTF-8.*`encoding`"):
        assert spec.run(saved(text.encode("cp1252"), "spec.yaml"), tmp_path / "out").passed


@pytest.mark.program("Rscript")
def test_unmarked_text_in_a_file_of_r(tmp_path):
    script = r"""
        named <- function(...) data.frame(x = c(5, 3), row.names = c(...))
        bytes <- function(...) rawToChar(as.raw(c(...)))
        saveRDS(named(bytes(0x5a, 0x6f, 0xeb), bytes(0xe9)), "windows.rds")
        saveRDS(named(bytes(0x5a, 0x6f, 0xc3, 0xab), `Encoding<-`(bytes(0xe9), "latin1")), "sure.rds")
    """  # noqa: E501
    (tmp_path / "save.R").write_text(script)
    subprocess.run(["Rscript", "save.R"], cwd=tmp_path, check=True, capture_output=True)
    assert list(read_table(tmp_path / "sure.rds").index) == ["Zoë", "é"]
    with pytest.warns(ProxikitWarning, match="`encoding`") as said:
        assert list(read_table(tmp_path / "windows.rds").index) == ["Zoë", "é"]
    assert len(said) == 1


def test_the_warning_shows_more_than_a_first_word_that_looks_right(saved):
    with pytest.warns(ProxikitWarning, match="'José', 'Jiøí'"):
        read_table(saved(table("José", "Jiří").encode("cp1250")))
