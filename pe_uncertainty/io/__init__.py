"""Reading recordings and tables from files, and fetching public data sets."""

import lazy_loader as _lazy

# The public names are listed in __init__.pyi, and each loads on first use.
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
