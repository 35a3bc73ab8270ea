"""The answer for a restaurant, as one page that can be handed on."""

from .document import Report, report

__all__ = ["Report", "report"]
