"""From a request and its datasets to the typed, complete values that a model works with.

The API imports these modules to refuse a bad request, so none of them may load numba or scipy.
"""
