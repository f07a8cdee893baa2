"""Keeps slow work from stalling polls, and one team's slow work from stalling another's.

A thread is not enough for large inputs: reading 50 MB of JSON holds the interpreter's lock
throughout. Each kind of work has a lane of its own, so that a chart never waits for an upload.
"""

import asyncio
import contextvars
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from typing import Any, TypeVar, TypeVarTuple, cast

from fastapi import Request
from starlette.requests import ClientDisconnect

from bluecrab.execution.helpers import Helper, HelperDied
from bluecrab.settings import Settings
from service.http.fairness import Places
from service.http.problems import Refusal

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

LARGE_BYTES = 1_000_000
# A helper keeps the memory that its work took until it ends, and long work takes much.
_IDLE_SECONDS, _IDLE_SECONDS_AFTER_LONG_WORK = 60, 10


def in_thread(work: Callable[[*Arguments], T], *arguments: *Arguments) -> "asyncio.Future[T]":
    """Runs `work` in a thread that the service does not wait for when it stops."""
    outcome: Future[T] = Future()

    def run() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(work(*arguments))
            except BaseException as error:
                outcome.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=[run], daemon=True).start()
    return asyncio.wrap_future(outcome)


class ThreadLane:
    """For work that takes a moment."""

    def __init__(self, places: Places) -> None:
        self._places = places

    async def run(
        self, request: Request, work: Callable[[*Arguments], T], *arguments: *Arguments
    ) -> T:
        async with self._places.one_for(request.scope["team"]):
            return await in_thread(work, *arguments)


class HelperLane:
    """For work that needs a process. Its helpers start when needed, and end when idle.

    A lane of `long_work` stops a helper whose caller has gone. Any other lets it finish, since a
    new helper takes longer to start than such work takes to do.
    """

    def __init__(self, places: Places, most_seconds: float, *, long_work: bool = False) -> None:
        self._places = places
        self._most_seconds = most_seconds
        self._long_work = long_work
        self._idle_seconds = _IDLE_SECONDS_AFTER_LONG_WORK if long_work else _IDLE_SECONDS
        self._idle: dict[Helper, asyncio.TimerHandle] = {}

    async def run(
        self, request: Request, work: Callable[[*Arguments], T], *arguments: *Arguments
    ) -> T:
        """`work`, its arguments, its answer and its errors must all pickle."""
        has_begun = False

        async def in_turn() -> Any:
            nonlocal has_begun
            async with self._places.one_for(request.scope["team"]):
                has_begun = True
                return await self._call(work, arguments)

        answer = await _unless_abandoned(
            request, in_turn(), may_drop=lambda: self._long_work or not has_begun
        )
        return cast(T, answer)

    def close(self) -> None:
        """The server has cancelled all work by now, and with it the helpers that were busy."""
        for helper in list(self._idle):
            self._retire(helper)

    async def _call(self, work: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        helper = self._take()
        answer = in_thread(helper.call, work, *arguments)
        try:
            if not (await asyncio.wait([answer], timeout=self._most_seconds))[0]:
                raise _too_slow(self._most_seconds)
            return answer.result()
        except HelperDied as error:
            detail = "The process that was handling this request died, perhaps for lack of memory."
            raise Refusal(503, "unavailable", detail) from error
        finally:
            if answer.cancel():
                helper.kill()
            else:
                loop = asyncio.get_running_loop()
                self._idle[helper] = loop.call_later(self._idle_seconds, self._retire, helper)

    def _take(self) -> Helper:
        """The one that was used last, which has most of what it needs loaded."""
        while self._idle:
            helper, retirement = self._idle.popitem()
            retirement.cancel()
            if helper.is_alive:
                return helper
        return Helper()

    def _retire(self, helper: Helper) -> None:
        self._idle.pop(helper, None)
        helper.kill()


class Lanes:
    """In each lane, a place is always left for another team."""

    def __init__(self, settings: Settings) -> None:
        large, seconds = settings.max_large_inputs_at_once, settings.max_handling_seconds
        self.quick = ThreadLane(Places(in_all=8, for_a_team=2))
        self.small_files = HelperLane(Places(in_all=3, for_a_team=2), seconds)
        self.results = HelperLane(Places(in_all=3, for_a_team=2), seconds)
        self.large_inputs = HelperLane(Places(large, max(large - 1, 1)), seconds, long_work=True)

    def close(self) -> None:
        for lane in (self.small_files, self.results, self.large_inputs):
            lane.close()


async def _unless_abandoned(
    request: Request, work: Coroutine[Any, Any, T], may_drop: Callable[[], bool]
) -> T:
    """Raises `ClientDisconnect`, and cancels `work`, if the caller goes while it may be dropped."""

    async def until_gone() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass

    working, gone = asyncio.create_task(work), asyncio.create_task(until_gone())
    try:
        await asyncio.wait([working, gone], return_when=asyncio.FIRST_COMPLETED)
        if not working.done() and may_drop():
            raise ClientDisconnect
        return await working
    finally:
        working.cancel()
        gone.cancel()


def _too_slow(seconds: float) -> Refusal:
    detail = (
        f"Handling this request took more than {seconds:,g} seconds, the limit set by "
        "BLUECRAB_MAX_HANDLING_SECONDS. Try a smaller file or request."
    )
    return Refusal(413, "too-large", detail)
