"""Instances from files."""

from .._moved import on_demand

__getattr__ = on_demand(__name__)  # its modules load when they are first used
