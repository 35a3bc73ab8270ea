"""The helpers of notebook 9."""
