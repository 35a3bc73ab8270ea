"""The helpers of notebook 2."""
