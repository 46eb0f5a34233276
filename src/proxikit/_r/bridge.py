"""R inside this process, through rpy2. Nothing else in proxikit imports rpy2."""

import ctypes
import functools
import os
import re
import signal
import subprocess
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._r.installation import find_rscript, install_command
from proxikit._r.literals import literal

_WITHOUT_R = "To compare with a recording instead, which needs no R, give --reference DIR."
_LIBRARY_PATH = "LD_LIBRARY_PATH"
_NA_INTEGER = np.iinfo(np.int32).min
#: R serves one thread at a time.
R_LOCK = threading.RLock()
_libraries_tried: set[str] = set()


class RError(ProxikitError):
    """R stopped with an error. The message is R's own."""


def packages_in(code: str) -> list[str]:
    """Return the packages that R code names as `package::`, outside its strings and comments."""
    bare = re.sub(r'"(?:[^"\\]|\\.)*"|#.*', "", code)
    return list(dict.fromkeys(re.findall(r"(?<![\w.])([A-Za-z][A-Za-z0-9.]*)::", bare)))


def repairs(package: str) -> str:
    """Return the R code that makes a package work on today's R, if it needs any."""
    return r_source(f"repair-{package}")


def r_source(name: str) -> str:
    """Return the code in `r/<name>.R`, or none if there is no such file."""
    script = files(__package__) / "r" / f"{name}.R"
    return script.read_text(encoding="utf-8").strip() if script.is_file() else ""


class Workspace:
    """An R environment of its own, in which code runs quietly."""

    def __init__(self) -> None:
        with R_LOCK:
            r = _interface()
            self._environment = r.baseenv["new.env"](parent=r.baseenv["parent.env"](r.globalenv))

    def run(self, code: str) -> Any:
        """Run code and return its value as an R object."""
        r = _interface()
        with R_LOCK, _interruptible():
            answer = _own_function("quietly")(r.StrSexpVector([code]), self._environment)
        if isinstance(answer, r.StrSexpVector):
            raise RError(" ".join(answer[0].split()))
        return answer[0]

    def get(self, code: str) -> Any:
        """Run code and return its value as arrays, dicts and lists."""
        with R_LOCK:
            return _to_python(self.run(code))

    def get_plain(self, code: str) -> Any:
        """Like `get`, but frames give matrices, factors their labels and all lists lists."""
        with R_LOCK:
            return _to_python(_own_function("plain")(self.run(code)))

    def put(self, name: str, values: np.ndarray) -> None:
        """Bind an array of numbers or truth values, without going through text."""
        r = _interface()
        flat = np.ascontiguousarray(values.ravel(order="F"), dtype=float)
        with R_LOCK:
            vector = r.FloatSexpVector.from_memoryview(memoryview(flat))  # type: ignore[arg-type]
            if mode := {"b": "logical", "i": "integer", "u": "integer"}.get(values.dtype.kind):
                vector = r.baseenv[f"as.{mode}"](vector)
            if values.ndim > 1:
                vector.do_slot_assign("dim", r.IntSexpVector(values.shape))
            self._environment[name] = vector


def r_call(
    code: str, /, *, seed: int | None = None, sample_kind: str = "Rejection", **inputs: Any
) -> Callable[[], Any]:
    """Hand `inputs` to R now, and return a function that seeds R, runs `code` and gives its value.

    An array arrives as a vector or matrix, a `Dist` as a `dist`, and a frame as a data frame with
    its categorical columns as factors. Write calls as `package::function`, which loads the package.
    Vectors come back as arrays (of length 1 for a scalar), and lists as dicts or lists.
    """
    load_packages(packages_in(code))
    workspace = Workspace()
    for name, value in inputs.items():
        if isinstance(value, Dist):
            workspace.put(name, value.values)
            labels = literal(value.labels and [str(label) for label in value.labels])
            shape = f"Size = {len(value)}L, Labels = {labels}, Diag = FALSE, Upper = FALSE"
            workspace.run(f'{name} <- structure({name}, {shape}, class = "dist")')
        elif isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
            workspace.put(name, value)
        else:
            workspace.run(f"{name} <- {literal(value)}")
    if seed is not None:
        code = f"set.seed({seed}, sample.kind = {literal(sample_kind)})\n{code}"
    return lambda: workspace.get(code)


def load_packages(packages: Iterable[str]) -> Mapping[str, str]:
    """Load and repair R packages, and return the versions of R and of each."""
    with R_LOCK:
        versions = {"R": str(Workspace().get("as.character(getRversion())")[0])}
        return versions | {package: _load_package(package) for package in packages}


@functools.cache
def _load_package(package: str) -> str:
    workspace = Workspace()
    try:
        version = workspace.get(f'getNamespaceVersion(loadNamespace("{package}"))')[0]
    except RError as error:
        if _load_missing_library(str(error)):
            return _load_package(package)
        raise ProxikitError(
            f"The R package {package} cannot be loaded ({error}). "
            f"Install it in R with {install_command(package)}. {_WITHOUT_R}"
        ) from None
    workspace.run(repairs(package))
    return str(version)


def _load_missing_library(message: str) -> bool:
    """Load a shared library that only R's start-up script knows where to find, such as Java's."""
    missing = re.search(r"(lib[\w.+-]+): cannot open shared object", message)
    if missing is None or missing[1] in _libraries_tried:
        return False
    _libraries_tried.add(missing[1])
    command = [find_rscript(), "--vanilla", "-e", f'cat(Sys.getenv("{_LIBRARY_PATH}"))']
    folders = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    for folder in filter(None, folders.split(os.pathsep)):
        with suppress(OSError):
            return bool(ctypes.CDLL(str(Path(folder, missing[1])), ctypes.RTLD_GLOBAL))
    return False


def _to_python(value: Any) -> Any:
    """Convert vectors to arrays, lists with names to dicts and other lists to lists.

    A factor gives its codes and a `dist` its condensed vector. What is not data gives None.
    """
    r = _interface()
    if isinstance(value, r.ListSexpVector):
        entries, names = [_to_python(entry) for entry in value], _attribute(value, "names")
        return entries if names is None else dict(zip(names, entries, strict=True))
    if isinstance(value, r.StrSexpVector):
        array = np.array([None if text is r.NA_Character else text for text in value], dtype=object)
    elif isinstance(value, r.FloatSexpVector | r.IntSexpVector | r.BoolSexpVector):
        array = np.array(value.memoryview() if len(value) else []).ravel(order="F")
        if not isinstance(value, r.FloatSexpVector):
            missing, kind = (
                array == _NA_INTEGER,
                bool if isinstance(value, r.BoolSexpVector) else int,
            )
            array = np.where(missing, np.nan, array) if missing.any() else array.astype(kind)
    else:
        return None
    shape = _attribute(value, "dim")
    return array if shape is None else array.reshape(shape, order="F")


def _attribute(value: Any, name: str) -> tuple[Any, ...] | None:
    return tuple(value.do_slot(name)) if name in tuple(value.list_attrs()) else None


@contextmanager
def _interruptible() -> Iterator[None]:
    """Let Ctrl-C and SIGTERM stop R, and then take their usual course.

    While R runs, Python's handlers are called from within rpy2's callbacks, which lose exceptions.
    """
    received: list[int] = []
    library = _interface().openrlib.rlib
    flag = "UserBreak" if os.name == "nt" else "R_interrupts_pending"

    def stop_r(number: int, _: object) -> None:
        received.append(number)
        setattr(library, flag, 1)

    in_main = threading.current_thread() is threading.main_thread()
    watched = [
        n for n in (signal.SIGINT, signal.SIGTERM) if in_main and callable(signal.getsignal(n))
    ]
    usual = {number: signal.signal(number, stop_r) for number in watched}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        if received:
            setattr(library, flag, 0)  # R may have finished without looking.
            signal.raise_signal(received[0])


@functools.cache
def _own_function(name: str) -> Any:
    r = _interface()
    return r.baseenv["eval"](r.parse(r_source(name)), r.baseenv["new.env"](parent=r.baseenv))


@functools.cache
def _interface() -> Any:
    if not find_spec("rpy2"):
        raise ProxikitError(
            "Running R needs rpy2. Install it with: pip install rpy2 (for R before 4.5: "
            f"pip install 'rpy2<3.6'). {_WITHOUT_R}"
        )
    try:  # R ends the whole process when it starts from a wrong home, so look first.
        find_rscript()
    except ProxikitError as error:
        raise ProxikitError(f"{error} {_WITHOUT_R}") from None
    library_path = os.environ.get(_LIBRARY_PATH)
    try:
        from rpy2 import rinterface

        rinterface.initr()
        rinterface.baseenv["loadNamespace"]("stats")  # Fails if R's shared library is not found.
    except Exception as error:  # A mismatch of rpy2 and R surfaces as almost any exception.
        raise ProxikitError(
            f"rpy2 cannot start R ({error}). Add the folder `lib` of R's home to LD_LIBRARY_PATH, "
            "or reinstall rpy2 for this R with: pip install --force-reinstall --no-cache-dir "
            f"'rpy2<3.6'. {_WITHOUT_R}"
        ) from None
    finally:  # Starting R changes this, which would mislead the programs that we start later.
        os.environ[_LIBRARY_PATH] = library_path or ""
        if library_path is None:
            del os.environ[_LIBRARY_PATH]
    return rinterface
