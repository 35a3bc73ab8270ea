"""The helpers of notebook 8."""
