"""The stocks that are built in."""
