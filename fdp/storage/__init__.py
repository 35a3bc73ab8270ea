"""Instances and schedules as readable JSON files. docs/format.md describes the format."""

from .documents import load, save

__all__ = ["load", "save"]
