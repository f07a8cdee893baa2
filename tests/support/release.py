"""Release 0.1.0 itself, to run beside this tree."""

import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes import ROOT

RELEASE_COMMIT = "1fc7ed8"


class NoHistory(Exception):
    pass


@contextmanager
def unpacked_release():
    """Give a temporary folder that holds the source of release 0.1.0, from git's history."""
    archive = subprocess.run(["git", "archive", RELEASE_COMMIT], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise NoHistory(
            f"Release 0.1.0 is commit {RELEASE_COMMIT}, which needs a clone with its whole "
            f"history. Git said: {archive.stderr.decode().strip()}"
        )
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield Path(folder)
