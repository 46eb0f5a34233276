"""Find a data set's file: in the user's folder, in the cache, or by downloading it."""

import os
import time
from pathlib import Path

from proxikit._base.errors import ProxikitError
from proxikit._base.files import file_hash
from proxikit.datasets._catalogue import DatasetInfo

_PATIENCE_SECONDS = 30
#: Before the second and the third try.
_PAUSES_SECONDS = (0.5, 2.0)


def local_file(entry: DatasetInfo) -> Path:
    """Return where the set's file is, or will be once it is downloaded."""
    folder = os.environ.get("PROXIKIT_DATA") or os.environ.get("PROXIKIT_CACHE")
    if not folder:
        import pooch

        folder = pooch.os_cache("proxikit")
    return Path(folder).expanduser() / str(entry.file)


def fetch(entry: DatasetInfo) -> Path:
    """Return the path of the set's file, checked against its checksum."""
    if folder := os.environ.get("PROXIKIT_DATA"):
        if (path := local_file(entry)).is_file():
            return _verified(path, entry)
        # Whoever sets the folder may be offline on purpose, so nothing is downloaded.
        raise ProxikitError(
            f"The data set {entry.name} needs {entry.file}, which is not in {folder}, the folder "
            f"that PROXIKIT_DATA names. Put it there from {entry.url}, or unset PROXIKIT_DATA "
            "to have it downloaded."
        )
    return _download(entry)


def _verified(path: Path, entry: DatasetInfo) -> Path:
    try:
        checksum = file_hash(path)
    except OSError as error:
        raise ProxikitError(f"{path} cannot be read: {error.strerror}.") from None
    if checksum != entry.sha256:
        raise ProxikitError(
            f"{path} is damaged or another version: its SHA-256 is not {entry.sha256}. "
            f"Replace it with {entry.url}."
        )
    return path


def _download(entry: DatasetInfo) -> Path:
    import pooch

    cache = local_file(entry).parent
    downloader = pooch.HTTPDownloader(timeout=_PATIENCE_SECONDS)
    pauses = iter(_PAUSES_SECONDS)
    while True:
        try:
            # Pooch moves a download into the cache only once its checksum is right.
            return Path(
                pooch.retrieve(entry.url, entry.sha256, entry.file, cache, None, downloader)
            )
        except (OSError, ValueError) as error:  # The errors of `requests` are OSErrors.
            if _may_pass(error) and (pause := next(pauses, None)) is not None:
                time.sleep(pause)
                continue
            cause = "what arrived has the wrong checksum" if "SHA256" in str(error) else error
            raise ProxikitError(
                f"The data set {entry.name} could not be downloaded: {cause}. Get {entry.file} "
                f"from {entry.url}, put it in a folder, and name that folder in PROXIKIT_DATA."
            ) from None


def _may_pass(error: Exception) -> bool:
    """Tell a dropped or garbled transfer, or a busy server, from what another try cannot mend."""
    if (response := getattr(error, "response", None)) is not None:
        return response.status_code >= 500 or response.status_code in (408, 429)
    return hasattr(error, "request") or "SHA256" in str(error)
