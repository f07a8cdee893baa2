"""What a container is given: its share of the processors, and Compose's settings."""

import math

import pytest
import yaml

from bluecrab.execution import processes
from bluecrab.execution.cpu_quota import cpu_quota
from tests.support.processes import ROOT

VERSION_1 = "5:memory:/other\n4:cpu,cpuacct:/docker/abc\n0::/"


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/a/b:c", {"a/cpu.max": "50000 100000", "a/b:c/cpu.max": "300000 100000"}, 0.5),
        (VERSION_1, {"cpu,cpuacct/cpu.cfs_quota_us": "200000"}, 2),
        (VERSION_1, {"cpu,cpuacct/cpu.cfs_quota_us": "-1"}, math.inf),
    ],
)
def test_the_tightest_quota_over_a_process_is_found(tmp_path, groups, files, cores):
    assert cpu_quota(tmp_path) == math.inf
    files = files | {"cpu,cpuacct/cpu.cfs_period_us": "100000"}
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert cpu_quota(tmp_path) == cores


@pytest.mark.parametrize(("quota", "cores"), [(0.5, 1), (2.5, 3), (math.inf, 64)])
def test_the_default_number_of_workers_keeps_to_the_quota(monkeypatch, quota, cores):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(processes, "cpu_quota", lambda: quota)
    assert processes.count_cores() == cores


@pytest.mark.parametrize("name", ["api", "worker"])
def test_compose_overrides_no_setting_in_the_env_file(name):
    service = yaml.safe_load((ROOT / "docker-compose.yml").read_text("utf-8"))["services"][name]
    given = {key: text for key, text in service["environment"].items() if "BLUECRAB_" in key}
    assert "BLUECRAB_DATABASE_URL" in given
    assert all(text.startswith(f"${{{key}:-") for key, text in given.items())
