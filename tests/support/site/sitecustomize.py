"""Python runs this at start-up in any process with this folder on its path, workers included.

It makes every entry of the catalogue the probe, so that no time goes on loading real models.
"""

import importlib
import pkgutil

from tests.support.probe import PROBE

resolve_name, pkgutil.resolve_name = pkgutil.resolve_name, lambda name: PROBE
importlib.import_module("bluecrab.catalogue")
pkgutil.resolve_name = resolve_name
