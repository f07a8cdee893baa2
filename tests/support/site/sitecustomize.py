"""Python runs this at start-up in any process with this folder on its path, workers included.

It makes every entry of the catalogue the probe, so that no time goes on loading real models.
"""

import importlib
import pkgutil
import sys
from types import ModuleType

from bluecrab import advice, field, studies
from tests.support.probe import PROBE


class _Probes(ModuleType):
    def __getattr__(self, name):
        if not name.isupper():
            raise AttributeError(name)
        return PROBE


folders = [
    each.name
    for room in (advice, field, studies)
    for each in pkgutil.iter_modules(room.__path__, f"{room.__name__}.")
    if each.ispkg and each.name != f"{advice.__name__}.words" and "advisory" not in each.name
]
sys.modules.update({name: _Probes(name) for name in folders})
importlib.import_module("bluecrab.catalogue")
for name in folders:  # The service may still import a real module, such as the Bay's presets.
    del sys.modules[name]
