"""A kernel outside the engine's folder, which calls a function from a second file."""

import importlib
import sys

import pytest
from numba.core import caching, config

from bluecrab.engine import kernel_cache

KERNEL = """
from bluecrab.engine.compiling import kernel
from made_up_rate import rate

@kernel
def deaths(crabs):
    return crabs * rate()
"""
RATE = "from bluecrab.engine.compiling import inlined\n\n@inlined\ndef rate():\n    return {}\n"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Loads the kernel as a new process would. Gives its answer, and whether it was compiled."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(config, "CACHE_DIR", "")
    (tmp_path / "made_up_kernel.py").write_text(KERNEL)

    def load(rate):
        (tmp_path / "made_up_rate.py").write_text(RATE.format(rate))
        kernel_cache._stamp.cache_clear()
        importlib.invalidate_caches()
        deaths = importlib.import_module("made_up_kernel").deaths
        answer = deaths(10)
        del sys.modules["made_up_kernel"], sys.modules["made_up_rate"]
        return answer, "kept" if deaths.stats.cache_hits else "compiled"

    return load


def test_a_kernel_is_kept_until_another_file_in_its_folder_changes(start):
    assert [start(2), start(2), start(3)] == [(20, "compiled"), (20, "kept"), (30, "compiled")]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_replaced(start, tmp_path, suffix):
    start(2)
    [file] = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:40])
    assert [start(2), start(2)] == [(20, "compiled"), (20, "kept")]


def test_a_numba_that_lacks_the_private_classes_compiles_each_time(start, monkeypatch):
    monkeypatch.delattr(caching, "InTreeCacheLocator")
    monkeypatch.delitem(sys.modules, kernel_cache.__name__)
    assert [start(2), start(2)] == [(20, "compiled"), (20, "compiled")]


def test_a_numba_that_ignores_the_stamp_is_not_trusted(start, monkeypatch):
    monkeypatch.delattr(kernel_cache._Places, "_locator_classes")
    assert [start(2), start(3)] == [(20, "compiled"), (30, "compiled")]
