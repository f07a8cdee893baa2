"""Python runs this at start-up in any process with this folder on its path, workers included.

It leaves only the probe in the catalogue, so that no time goes on loading real models.
"""

from bluecrab.catalogue import MODELS

MODELS.modules = {"probe": "tests.support.probe"}
