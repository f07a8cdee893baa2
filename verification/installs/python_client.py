"""Uses the service at the given address through `bluecrab_client`, with nothing else installed."""

import importlib.util
import sys

from bluecrab_client import Client

assert not any(map(importlib.util.find_spec, ["bluecrab", "numpy", "pandas"]))
with Client(sys.argv[1]) as client:
    survey = client.upload("clone/examples/made-up-survey.csv", "survey")
    result = client.run("season-outlook", {"survey": survey, "replicates": 2}, timeout=300)
assert result.rows("outlook")
folder = result.save("saved")
assert (folder / "report.html").read_bytes().lower().startswith(b"<!doctype html>")
assert (folder / f"{result.charts[0]}.png").read_bytes().startswith(b"\x89PNG")
