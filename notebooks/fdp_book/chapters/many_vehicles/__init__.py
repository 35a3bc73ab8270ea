"""The helpers of notebook 3."""
