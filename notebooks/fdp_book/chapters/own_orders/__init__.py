"""The helpers of notebook 7."""
