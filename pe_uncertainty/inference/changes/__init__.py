"""The search for change points."""
