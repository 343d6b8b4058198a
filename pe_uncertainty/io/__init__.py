"""Reading recordings and tables from files, and fetching public data sets."""

from pe_uncertainty.core.advice import attach as _attach

# The public names are listed in __init__.pyi, and each loads on first use.
__getattr__, __dir__, __all__ = _attach(__name__, __file__)
