"""Costly results that are made once, however many processes share the tests."""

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
        if file.exists():
            return pickle.loads(file.read_bytes())
        result, partial = make(), file.with_suffix(f".{os.getpid()}")
        partial.write_bytes(pickle.dumps(result))
        partial.replace(file)
        return result

    return found_or_made
