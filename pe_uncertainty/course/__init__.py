"""What the lessons use, and the writing of the course into a folder."""

import lazy_loader as _lazy

# The public names are listed in __init__.pyi, and each loads on first use.
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
