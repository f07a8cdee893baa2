"""The requests and results of the field analyses."""
