"""The first edition's path to its figures."""

from .legacy import *  # noqa: F403
