"""Policies that are not the paper's: the obvious rules, and our own."""

from .._moved import on_demand

__getattr__ = on_demand(__name__)  # its modules load when they are first used
