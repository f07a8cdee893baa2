"""Checks that are too slow, or too statistical, for the tests."""
