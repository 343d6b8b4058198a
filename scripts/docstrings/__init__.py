"""The build tool that assembles the docstrings of exported cells."""
