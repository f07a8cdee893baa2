"""Does some of a job's pieces as a worker does, and times each.

Like a worker's parent, it loads every model and then forks. It reads a job from each line of its
input, and prints the CPU seconds of each piece and the peak megabytes.
"""

import gc
import gzip
import itertools
import json
import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import worker.turns  # noqa: F401  (all that a worker has loaded)
from benchmarks.figure import own_peak_mb
from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.execution.limits import Limits
from bluecrab.readers.dataset import Dataset


def _chosen(rounds: tuple[int, ...], pieces: str) -> list[int]:
    """The "first", "all", "one of each" kind of round, or all but the middle of the last round."""
    count, starts = sum(rounds), list(itertools.accumulate(rounds, initial=0))
    if pieces == "all" or not count:
        return list(range(count))
    if pieces == "first":
        return [0]
    if pieces == "one of each":
        return [starts[at] for at, x in enumerate(rounds) if not at or x != rounds[at - 1]]
    return sorted({*range(starts[-2] + 1), count - 1})


def _timed(job: dict[str, Any], store: Path) -> dict[str, float]:
    """The first piece also pays for reading the request and its datasets."""
    start, model, outputs = time.process_time(), MODELS[job["model"]], dict[int, Path]()
    datasets = {
        name: Dataset.from_json(kind, Path(path).read_bytes())
        for name, (kind, path) in job["datasets"].items()
    }
    plan = execution.prepare(model, job.pop("request"), find_dataset=datasets.get, limits=Limits())
    seconds = {}

    def read(index: int) -> bytes:
        """The latest piece that was run stands in for one that was not."""
        return outputs[max(each for each in outputs if each <= index)].read_bytes()

    for index in _chosen(plan.rounds, job["pieces"]):
        (store / str(index)).write_bytes(
            execution.run_piece(model, plan, index=index, read_output=read)
        )
        outputs[index] = store / str(index)
        seconds[f"{index} of {plan.pieces}"] = -start + (start := time.process_time())
    if job["finishes"]:
        result = execution.gzipped(execution.finish(model, plan, map(read, range(plan.pieces))))
        seconds["finish"] = time.process_time() - start
        if job["saves"]:
            Path(job["saves"]).write_bytes(gzip.decompress(result))
    return seconds


if __name__ == "__main__":
    execution.warm_up(MODELS.values())
    gc.freeze()
    for line in sys.stdin:
        if not os.fork():
            with TemporaryDirectory() as folder:  # a worker keeps no piece's output in memory
                timed = _timed(json.loads(line), Path(folder))
            print(json.dumps([timed, own_peak_mb()]), flush=True)
            os._exit(0)
        if os.wait()[1]:
            sys.exit(1)
