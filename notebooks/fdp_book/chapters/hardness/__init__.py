"""The helpers of notebook 5."""
