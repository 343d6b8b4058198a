"""Assembles the docstrings of the package while it is exported from its notebooks."""
