"""A drill: many jobs under random faults and an upgrade, counting those lost, doubled or different.

    python -m verification.faults [--jobs 1000] [--faults 50] [--seed 1] [--runner both]

It starts its own servers on loopback, and exits with 1 unless all three counts are 0.
"""

import argparse
import random
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

from bluecrab import execution
from bluecrab.catalogue import MODELS
from tests.support.processes import ROOT
from tests.support.release import unpacked_release
from verification.faults.drill import Drill
from verification.faults.mix import Undisturbed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--faults", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runner", choices=["embedded", "celery", "both"], default="both")
    options = parser.parse_args()
    runners = ["embedded", "celery"] if options.runner == "both" else [options.runner]
    folder, dice = Path(tempfile.mkdtemp(prefix="bluecrab-drill-")), random.Random(options.seed)
    totals: Counter[str] = Counter()
    execution.warm_up(MODELS.values())  # a first compilation could outlast the wait for a service
    with unpacked_release() as release, ExitStack() as throughout:
        old = Undisturbed(release, folder / "undisturbed-release", throughout)
        new = Undisturbed(ROOT, folder / "undisturbed", throughout)
        for index, runner in enumerate(runners):
            jobs, faults = ((n + index) // len(runners) for n in (options.jobs, options.faults))
            print(f"{runner}: {jobs} jobs, {faults} faults", flush=True)
            with ExitStack() as stack:
                drill = Drill(runner, release, folder, stack, dice)
                drill.run(jobs, faults)
                totals.update(drill.count(old, new))
    print(", ".join(f"{name} {count}" for name, count in totals.items()))
    if totals.total():
        print(f"The logs are in {folder}")
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
