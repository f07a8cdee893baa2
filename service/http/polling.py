"""Answers polls on PostgreSQL, where a query costs a change of thread and two round trips.

The polls that arrive while one query is under way are all answered by the next. With a query for
each, the service would answer half as many.
"""

import asyncio

from bluecrab.store import Access, Job, StorageUnavailable, Store

_Answer = tuple[Access | None, Job | None]

_MOST_IN_A_QUERY = 100
_PATIENCE_SECONDS = 10
_GATHERING_SECONDS = 0.001  # before a query when busy, so that more polls share it


class SharedPolls:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._one_at_a_time = asyncio.Lock()
        self._asked: list[tuple[str, str]] = []
        self._next: asyncio.Task[list[_Answer]] | None = None

    async def poll(self, key: str, job_id: str) -> _Answer:
        """As `Jobs.poll`, from a query that begins after this call."""
        if self._next is None or self._next.done() or len(self._asked) == _MOST_IN_A_QUERY:
            self._asked = []
            self._next = asyncio.create_task(self._ask(self._asked))
        at = len(self._asked)
        self._asked.append((key, job_id))
        return (await asyncio.shield(self._next))[at]

    async def _ask(self, asked: list[tuple[str, str]]) -> list[_Answer]:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS), self._one_at_a_time:
                if len(asked) > 1:
                    await asyncio.sleep(_GATHERING_SECONDS)
                self._next = None
                return await asyncio.to_thread(self._store.jobs.poll_many, asked)
        except TimeoutError:
            place = self._store.database.place
            raise StorageUnavailable(f"The database {place} is not answering.") from None
