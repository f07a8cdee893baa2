"""Costly results that are made once, however many processes share the tests."""

import contextlib
import functools
import os
import pickle

folder = None
"""Where they are kept. It is new for each run of the tests, and outside them there is none."""


def once_a_run(make):
    """Like `functools.cache`, but the other processes of this run find the result too."""

    @functools.cache
    @functools.wraps(make)
    def found_or_made():
        if folder is None:
            return make()
        file = folder / f"{make.__name__}.pickle"
        if not file.exists():
            partial = file.with_suffix(f".{os.getpid()}")
            partial.write_bytes(pickle.dumps(make()))
            with contextlib.suppress(PermissionError):  # on Windows, if another is reading its own
                partial.replace(file)
        return pickle.loads(file.read_bytes())

    return found_or_made
