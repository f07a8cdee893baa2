"""Runs a request with no server, for Python and for `bluecrab run`, and shows or saves its result.

`import bluecrab` loads `result`, so that module imports anything slow only when it is needed.
"""
