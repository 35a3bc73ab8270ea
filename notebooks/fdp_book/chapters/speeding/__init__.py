"""The helpers of notebook 4."""
