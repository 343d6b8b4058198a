"""The command `pe-uncertainty`."""

from .entry import main

__all__ = ["main"]
