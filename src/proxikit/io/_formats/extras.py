"""What the formats that have a library of their own share."""

import importlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from proxikit._base.errors import ProxikitError
from proxikit.io._options import Reading


def library(module: str, what: str, reading: Reading) -> Any:
    """Import a format's library, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise reading.error(
            f"it is {what}, and reading that needs {module}. Install it with: pip install {module}"
        ) from None


@contextmanager
def opened_by_library(data: bytes, what: str, reading: Reading) -> Iterator[str]:
    """Yield the name of a file with the unpacked data, and word the library's errors."""
    try:
        if reading.facts["compression"] is None:
            yield str(reading.path)
            return
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "unpacked").write_bytes(data)
            yield str(Path(folder, "unpacked"))
    except ProxikitError:
        raise
    except Exception as error:  # Each library fails in many ways.
        raise reading.error(
            f"it cannot be read as {what} ({error!s:.200}). Save it again, or as CSV."
        ) from None
