"""The helpers of notebook 1."""
