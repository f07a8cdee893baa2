"""`python -m tests.stability.seeded MODEL ...` rewrites the figures kept for those models.

Each model has a file in figures/, with a small seeded request and the figures that it gives. A
model with no file starts from its first example. To use another request, edit it in the file and
run the command again.
"""

import gzip
import math
import sqlite3
import sys
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from statistics import fmean

import yaml

import bluecrab
from bluecrab.catalogue import MODELS
from bluecrab.version import ENGINE_VERSION
from tests.store.keep import FOLDER as KEPT_STORES

FOLDER = Path(__file__).parent / "figures"

# Processors differ in a float's last digits, and an optimiser magnifies the difference.
RELATIVE_TOLERANCE = 1e-4
ABSOLUTE_TOLERANCE = 1e-8


def figures(result):
    """Each single number, each table's length, and the mean absolute value of each column."""
    numbers = defaultdict(list)
    for name, value in result.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            numbers[f"{name} (rows)"].append(len(value))
            for column, cell in _cells(value):
                numbers[f"{name}.{column}"].append(abs(cell))
        elif isinstance(value, int | float):
            numbers[name].append(value)
    return {name: float(f"{fmean(values):.7g}") for name, values in numbers.items()}


def _cells(rows):
    """A column that mixes metrics is split, or a billion sperm would hide every probability."""
    for row in rows:
        metric = row.get("metric") or row.get("quantity") or row.get("parameter")
        for column, cell in row.items():
            if isinstance(cell, int | float):
                is_mixed = metric and column in ("mean", "estimate", "value")
                yield f"{column} of {metric}" if is_mixed else column, cell


def moved(kept, today):
    """A line for each kept figure that is not given today. A new column moves nothing."""
    tolerances = {"rel_tol": RELATIVE_TOLERANCE, "abs_tol": ABSOLUTE_TOLERANCE}
    return [
        f"{name} was {value} and is {today.get(name)}"
        for name, value in kept.items()
        if not math.isclose(value, today.get(name, math.nan), **tolerances)
    ]


def released_engine_version():
    """The last release's, read from the stores that are kept of each release."""
    versions = []
    with tempfile.TemporaryDirectory() as folder:
        for kept in KEPT_STORES.iterdir():
            store = Path(folder) / kept.stem
            store.write_bytes(gzip.decompress(kept.read_bytes()))
            with closing(sqlite3.connect(store)) as database:
                versions += database.execute("SELECT engine_version FROM jobs")
    return max(int(version) for (version,) in versions)


def read(model, folder=FOLDER):
    """The model's request, its figures, and the engine version that first gave them."""
    return yaml.safe_load((folder / f"{model}.yaml").read_text(encoding="utf-8"))


def rewrite(model, engine_version=ENGINE_VERSION, folder=FOLDER):
    """Keep today's figures, unless they differ from those of a released engine version."""
    file = folder / f"{model}.yaml"
    kept = read(model, folder) if file.exists() else {}
    request = {"seed": 1} | kept.get("request", MODELS[model].examples[0].request)
    today = figures(bluecrab.run(model, request))
    changes = moved(kept.get("figures", {}), today)
    if changes and int(engine_version) <= released_engine_version():
        refusal = f"Engine version {engine_version} is released: raise ENGINE_VERSION first."
        sys.exit("\n".join([f"The figures of {model} have moved.", *changes, refusal]))
    content = {"engine_version": engine_version, "request": request}
    text = yaml.safe_dump(content, default_flow_style=None, sort_keys=False, width=100)
    file.write_text(text + yaml.safe_dump({"figures": today}, sort_keys=False), encoding="utf-8")
    return changes


if __name__ == "__main__":
    if not sys.argv[1:] or set(sys.argv[1:]) - set(MODELS):
        sys.exit(f"Name one or more of: {' '.join(MODELS)}")
    for name in sys.argv[1:]:
        print(f"{name}:", *rewrite(name) or ["no figure moved"], sep="\n  ")
