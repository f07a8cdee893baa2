"""Checks of the simulated Bay that are too slow for the tests: `make check-bay`."""
