"""Clustering and scaling from dissimilarities, with R's names and R's answers."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from proxikit._base.errors import ProxikitError, ProxikitWarning
from proxikit._base.modules import PUBLIC_MODULES as _PUBLIC_MODULES

if TYPE_CHECKING:
    from proxikit._base.dist import Dist

__version__ = "0.2.0"
__all__ = ["Dist", "ProxikitError", "ProxikitWarning", "__version__"]


def __getattr__(name: str) -> Any:
    # Loading on first use keeps Numba, pandas and matplotlib out of `import proxikit`.
    if name in _PUBLIC_MODULES:
        return _import_module(f"proxikit.{name}")
    if name == "Dist":
        return _import_module("proxikit._base.dist").Dist
    raise AttributeError(f"module 'proxikit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_PUBLIC_MODULES])
