"""Python runs this at start-up in any process with this folder on its path, workers included."""

from bluecrab.catalogue import MODELS
from tests.support.probe import PROBE

MODELS.clear()  # so that no worker waits for compiled code
MODELS[PROBE.name] = PROBE
