"""The share of the processors that Linux allows a container or a systemd service."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

# The files that hold a quota and its period, in each version of Linux's control groups.
_FILES = (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])


def cpu_quota(root: Path = Path("/")) -> float:
    """In cores, such as 1.5 under `docker run --cpus 1.5`. With no quota, it is infinite."""
    quotas = [math.inf]
    with suppress(OSError, ValueError):
        for folder in _groups(root):
            for names in _FILES:
                with suppress(OSError, ValueError):  # no such file, or "max"
                    words = " ".join((folder / name).read_text() for name in names).split()
                    quota, period = map(int, words)
                    quotas += [quota / period] if quota > 0 else []
    return min(quotas)


def _groups(root: Path) -> Iterator[Path]:
    """This process's group and all above it. A container may see its own group as the top one."""
    for line in (root / "proc/self/cgroup").read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(path.lstrip("/"))
            for each in (group, *group.parents):
                yield root / "sys/fs/cgroup" / controllers / each
