"""Run on a small disk: prints whether the store says it is full, over and over, as it shrinks."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from bluecrab.settings import Settings
from bluecrab.store import StorageFull, open_store
from tests.store.making import submit
from tests.support.small_disk import fill


def shrink(store):
    while store.space.tidy():
        pass


def has_room(store):
    with suppress(StorageFull):
        store.space.require_room()
        return True
    return False


def main(folder):
    with open_store(Settings(data_dir=folder)) as store, ThreadPoolExecutor(1) as thread:
        jobs = [submit(store) for _ in range(8)]
        for job_id in jobs:
            store.leases.succeed(store.leases.claim(job_id, "w"), os.urandom(800_000))
        shrink(store)
        fill(folder)
        for job_id in jobs[:3]:  # little enough that the room which a step takes up would matter
            store.jobs.delete("a", job_id)
        shrinking = thread.submit(shrink, store)
        while not shrinking.done():
            print(has_room(store))
        print(has_room(store))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
