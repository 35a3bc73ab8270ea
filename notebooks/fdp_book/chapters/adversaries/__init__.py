"""The helpers of notebook 6."""
