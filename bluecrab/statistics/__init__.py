"""Statistics that several models compute.

All but `estimates` load scipy, so a model imports them from its science and not from its entry.
"""
