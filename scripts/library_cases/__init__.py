"""The cases of check_library.py. Importing a module of this package registers its makers."""

from . import memory, numbers, streams, strings, system
from .case import MAKERS, Case

__all__ = ["MAKERS", "Case", "memory", "numbers", "streams", "strings", "system"]
