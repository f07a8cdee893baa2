"""An earlier release itself, to run beside this tree."""

import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.support.processes import ROOT

COMMITS = {"0.1.0": "1fc7ed8", "0.2.0": "0b0e5e9"}
LAST_RELEASE = list(COMMITS)[-1]


class NoHistory(Exception):
    pass


@contextmanager
def unpacked_release(release=LAST_RELEASE):
    """Give a temporary folder that holds the source of a release, from git's history."""
    archive = subprocess.run(["git", "archive", COMMITS[release]], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise NoHistory(
            f"Release {release} is commit {COMMITS[release]}, which needs a clone with its whole "
            f"history. Git said: {archive.stderr.decode().strip()}"
        )
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        yield Path(folder)
