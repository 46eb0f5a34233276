"""Turn a file's bytes into text, whatever wrote them."""

import codecs
import re
from os import PathLike

from charset_normalizer import CharsetMatch, from_bytes

from proxikit._base.errors import ProxikitError, listing, warn
from proxikit.io._options import Reading

# Given every encoding to choose from, the library garbles ordinary Western files.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
# UTF-16 without a byte-order mark passes for UTF-8. As in YAML, its first zero byte tells.
_UNMARKED = {0: ["utf_32", "utf_16_be"], 1: ["utf_16_le"]}
_SAMPLE = 4096
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_OTHERS = "cp1250 (Central European), mac_roman, cp1251 (Cyrillic) or gbk"
_REMEDY = f"Save the file as UTF-8, or for a data file give `encoding`, such as {_OTHERS}."


def detect(data: bytes) -> CharsetMatch | None:
    """Decode bytes as Unicode if they are valid as such, or else as Windows-1252."""
    encodings = _UNMARKED.get(data.find(b"\0", 0, 2), _ENCODINGS)
    # An empty sample leaves validity alone to decide. By its looks, a table is often no text.
    return from_bytes(
        data, steps=1, chunk_size=0, cp_isolation=encodings, preemptive_behaviour=False
    ).best()


def decode(data: bytes, path: str | PathLike[str]) -> str:
    """Return the text of a file, with no byte-order mark and with Unix line ends."""
    text, encoding = _detected(data, path)
    if encoding == "cp1252":
        warn(f"{path}: {_doubt(data)} Save it as UTF-8, as `encoding` does not apply to it.")
    return text.decode().replace("\r\n", "\n").replace("\r", "\n")


def read_text(data: bytes, reading: Reading) -> bytes:
    """Return a data file as UTF-8, with a warning if its encoding is in doubt."""
    if stated := reading.options.encoding:
        reading.facts["encoding"] = stated
        return _as_stated(data, reading.path, stated)
    text, reading.facts["encoding"] = _detected(data, reading.path)
    if reading.facts["encoding"] == "cp1252":
        reading.warn(
            f"{_doubt(data)} If that is right, confirm with `encoding: cp1252`. Otherwise give "
            f"another, such as {_OTHERS}."
        )
    return text


def _detected(data: bytes, path: str | PathLike[str]) -> tuple[bytes, str]:
    """Return the content as UTF-8 with no byte-order mark, and the encoding that it had."""
    text, encoding = data, "utf-8"
    if not data.isascii() or b"\0" in data[:2]:  # ASCII needs no decoding, which would copy it.
        if (match := detect(data)) is None:
            raise _no_text(path)
        encoding = codecs.lookup(match.encoding).name
        encoding += "-sig" if encoding == "utf-8" and match.bom else ""
        if encoding != "utf-8":
            text = str(match).lstrip("\ufeff").encode()
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > max(len(sample) / 20, 2):
        raise _no_text(path)
    return text, encoding


def _no_text(path: str | PathLike[str]) -> ProxikitError:
    return ProxikitError(
        f"{path} is neither text in UTF-8, UTF-16 or Windows-1252 nor in a format that proxikit "
        f"reads. {_REMEDY}"
    )


def _as_stated(data: bytes, path: str | PathLike[str], encoding: str) -> bytes:
    try:
        return data.decode(encoding).lstrip("\ufeff").encode()
    except UnicodeError as error:
        where = _line(data, getattr(error, "start", 0))
        raise ProxikitError(f"{path}, {where}: the text is not {encoding}. {_REMEDY}") from None
    except (LookupError, ValueError):
        raise ProxikitError(
            f"`encoding` cannot be {encoding!r}. Use a name such as utf-8, utf-16 or cp1252."
        ) from None


def _doubt(data: bytes) -> str:
    """Show the first words that another encoding could change, for the user to judge."""
    at = next(_NOT_ASCII.finditer(data)).start()
    nearby = data[max(at - 20, 0) : at + _SAMPLE].decode("cp1252")
    words = dict.fromkeys(word[:30] for word in re.findall(r"\w*(?:[^\x00-\x7f]\w*)+", nearby))
    return (
        f"It is not Unicode, and was read as Windows-1252, which from {_line(data, at)} on gives "
        f"{listing(words)}."
    )


def _line(data: bytes, position: int) -> str:
    return f"line {len((data[:position] + b'.').splitlines())}"
