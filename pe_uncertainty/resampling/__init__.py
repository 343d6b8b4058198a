"""The bootstrap, the jackknife, permutation tests and stable resampling, for any statistic."""

import lazy_loader as _lazy

# The public names are listed in __init__.pyi, and each loads on first use.
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
