"""A package for each notebook, from which that notebook takes all its helpers."""
