"""`proxikit init`: a user's project, in the layout of the Snakemake workflow catalogue."""

import json
import os
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from proxikit import __version__
from proxikit._base.errors import ProxikitError
from proxikit._base.files import write_whole

_TEMPLATES = Path(__file__).parent / "templates" / "project"
_WHEEL = f"workflow/proxikit-{__version__}-py3-none-any.whl"
_CATALOGUE = """\
usage:
  software-stack-deployment:
    conda: true
  report: false
"""


def shipped(in_checkout: str, in_wheel: str) -> Path:
    """Find a folder of the repository. The wheel has a copy, and an editable install has none."""
    package = Path(__file__).parents[1]
    return package / in_wheel if (package / in_wheel).is_dir() else package.parents[1] / in_checkout


def set_up(folder: Path) -> list[str]:
    """Write those of the project's files that it lacks, and return what to tell the user."""
    if folder.exists() and not folder.is_dir():
        raise ProxikitError(f"{folder} is a file. Name a folder for the project.")
    files, told = _files(folder), []
    for name, content in files.items():
        path = folder / name
        # An empty file holds nothing of the user's, and is what a full disk leaves.
        if os.path.lexists(path) and not (content and path.is_file() and not path.stat().st_size):
            same = path.is_file() and path.read_bytes() == content
            told.append(f"kept    {name}" + ("" if same else " (yours differs)"))
            continue
        try:
            write_whole(path, content)
        except ProxikitError as error:
            raise ProxikitError(f"{error} Put that right, and run init again.") from None
        told.append(f"created {name}")
    told.append(f"\nIn {folder}, run: snakemake --snakefile workflow/Snakefile --cores 2")
    if _WHEEL.encode() in files["workflow/requirements.txt"] and not (folder / _WHEEL).exists():
        told.append(
            f"CI installs proxikit from {_WHEEL}. Make it with `pip wheel --no-deps --wheel-dir "
            "workflow CLONE`, or name proxikit's git address in workflow/requirements.txt."
        )
    return told


def _files(folder: Path) -> dict[str, bytes]:
    rules = shipped("workflows", "_workflow")
    sources = sorted(path for path in rules.rglob("*") if path.is_file())
    files = {
        f"workflow/{name}": path.read_bytes()
        for path in sources
        if not (name := path.relative_to(rules).as_posix()).startswith(".")
    }
    files["workflow/Snakefile"] = (
        b'configfile: "config/config.yaml"\n\n\n' + files["workflow/Snakefile"]
    )
    files |= _installation()

    has_specs = any((folder / "specs").glob("[!.]*.y*ml"))
    ported = not has_specs and (folder / "analysis.yaml").is_file()
    settings = {"specs": "." if ported else "specs"}
    if not ported:
        settings["recordings"] = (
            "recordings" if (folder / "recordings").is_dir() else "reference_outputs"
        )
        files[f"{settings['recordings']}/.gitkeep"] = b""
    if not (has_specs or ported):
        files["specs/example.yaml"] = (_TEMPLATES / "example.yaml").read_bytes()
    settings |= {"results": "results", "threads": "1", "batch_size": "25"}
    return files | {
        "config/config.yaml": "".join(f"{k}: {v}\n" for k, v in settings.items()).encode(),
        "config/README.md": (_TEMPLATES / "settings.md").read_bytes(),
        ".snakemake-workflow-catalog.yml": _CATALOGUE.encode(),
        ".github/workflows/proxikit.yml": (_TEMPLATES / "github.yml").read_bytes(),
        ".gitlab-ci.yml": (_TEMPLATES / "gitlab.yml").read_bytes(),
        ".gitignore": b"/results/\n/.snakemake/\n/.cache/\n",
    }


def _installation() -> dict[str, bytes]:
    """Return the files from which CI installs this very proxikit, which no package index has."""
    try:
        origin = json.loads(metadata.distribution("proxikit").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    address, files = urlsplit(origin.get("url", "")), {}
    requirement = f"./{_WHEEL}[workflow]"
    if address.scheme == "file":
        if (wheel := Path(url2pathname(address.path))).suffix == ".whl" and wheel.is_file():
            files[_WHEEL] = wheel.read_bytes()
    elif source := origin.get("vcs_info"):
        requirement = f"proxikit[workflow] @ {source['vcs']}+{origin['url']}@{source['commit_id']}"
    return files | {"workflow/requirements.txt": f"{requirement}\n".encode()}
