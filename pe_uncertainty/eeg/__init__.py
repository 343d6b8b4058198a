"""The package's questions, asked of MNE objects and of files, with labelled tables and maps.

Start with `entropy` for one recording, `compare` for two, `rolling` for a time course, `table`
for a whole study, `compare_groups` for subjects, and `apply` for any other function.
"""

from pe_uncertainty.core.advice import attach as _attach

# The public names are listed in __init__.pyi, and each loads on first use.
__getattr__, __dir__, __all__ = _attach(__name__, __file__)
