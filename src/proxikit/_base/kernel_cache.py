"""The disk cache of compiled code."""

from proxikit._base.compile import KernelCache

__all__ = ["KernelCache"]
