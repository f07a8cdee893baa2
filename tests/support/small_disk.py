"""A real file system of a few megabytes, which only the processes that a test starts can see."""

import subprocess
from contextlib import suppress
from pathlib import Path

import pytest


class SmallDisk:
    """It is mounted at `folder` for a command that starts with `prefix`, and at `here` for us."""

    def __init__(self, folder, megabytes):
        self.folder = folder
        self._mount = f'mount -t tmpfs -o size={megabytes}m none "$0" && echo && exec cat'

    def __enter__(self):
        self.folder.mkdir()
        command = ["unshare", "--map-root-user", "--mount", "sh", "-c", self._mount, self.folder]
        with suppress(FileNotFoundError):
            self._holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            if self._holder.stdout.readline():
                pid = self._holder.pid
                self.prefix = ["nsenter", f"-t{pid}", "-U", "-m", "--preserve-credentials"]
                self.here = Path(f"/proc/{pid}/root{self.folder}")
                return self
            self.__exit__()
        pytest.skip("this system does not let a user mount a small disk of their own")

    def __exit__(self, *error):
        self._holder.communicate()


def fill(folder):
    """Fill the folder's disk, as another program's log might."""
    with suppress(OSError), (folder / "filler").open("ab", buffering=0) as file:
        while True:
            file.write(bytes(1 << 16))
