"""Keeps slow work from stalling polls.

A thread is not enough for large inputs: reading 50 MB of JSON holds the interpreter's lock
throughout. Helper processes start when first needed, and end with the service.
"""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from anyio import BrokenWorkerProcess, CapacityLimiter, to_process, to_thread

from service.problems import Refusal

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

LARGE_BYTES = 1_000_000

# Their own limits, so that a burst of slow work neither fills memory nor takes the polls' threads.
_PROCESSES = CapacityLimiter(2)
_THREADS = CapacityLimiter(8)


async def offload(is_large: bool, work: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
    """`work`, its arguments, its answer and its errors must all pickle."""
    if not is_large:
        return await to_thread.run_sync(work, *arguments, limiter=_THREADS)
    try:
        return await to_process.run_sync(work, *arguments, cancellable=True, limiter=_PROCESSES)
    except BrokenWorkerProcess as error:
        detail = "The process that was handling this request died, perhaps for lack of memory."
        raise Refusal(503, "unavailable", detail) from error
