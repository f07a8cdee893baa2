import importlib
import pickle
import sys

from bluecrab.local.packing import pack

MODULE = "RATE = 0.1\ndef rate(): return RATE"


def test_a_library_outside_site_packages_is_named_and_a_module_beside_it_is_copied(
    tmp_path, monkeypatch
):
    """The folder is laid out as `pip install --target` leaves it."""
    for name, text in {
        "crab_library/__init__.py": MODULE,
        "crab_library-1.0.dist-info/RECORD": "crab_library/__init__.py,,\n",
        "crab_rules.py": MODULE,
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    library, rules = map(importlib.import_module, ("crab_library", "crab_rules"))
    try:
        theirs, mine = pickle.loads(pack([library.rate, rules.rate]))
    finally:
        del sys.modules["crab_library"], sys.modules["crab_rules"]
    assert theirs is library.rate
    assert (mine is rules.rate, mine()) == (False, 0.1)
