"""Faster vehicles on any graph (§5): Algorithm 2, and the tours that it drives."""

from .policy import ITERATIONS, TourBatches, Window, cut

__all__ = ["ITERATIONS", "TourBatches", "Window", "cut"]
