"""The requests and results of the published models."""
