"""One module for each kind of surrogate, and their machinery."""
