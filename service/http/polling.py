"""Answers polls on PostgreSQL, where a query costs a change of thread and two round trips.

The polls that arrive while one query is under way are all answered by the next.
"""

import asyncio

from bluecrab.store import Access, Job, StorageUnavailable, Store

_Answer = tuple[Access | None, Job | None]

_MOST_IN_A_QUERY = 100
_PATIENCE_SECONDS = 10
_GATHERING_SECONDS = 0.001  # between queries when busy, so that more polls share the next


class SharedPolls:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._waiting: list[tuple[tuple[str, str], asyncio.Future[_Answer]]] = []
        self._task: asyncio.Task[None] | None = None

    async def poll(self, key: str, job_id: str) -> _Answer:
        """As `Jobs.poll`, from a query that begins after this call."""
        answer: asyncio.Future[_Answer] = asyncio.get_running_loop().create_future()
        self._waiting.append(((key, job_id), answer))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._answer_all())
        return await answer

    async def _answer_all(self) -> None:
        while batch := self._waiting[:_MOST_IN_A_QUERY]:
            del self._waiting[:_MOST_IN_A_QUERY]
            try:
                found = await self._ask([asked for asked, _ in batch])
            except Exception as error:
                batch, self._waiting = batch + self._waiting, []  # they would only wait and fail
                for _, answer in batch:
                    if not answer.done():
                        answer.set_exception(error)
            else:
                for (_, answer), each in zip(batch, found, strict=True):
                    if not answer.done():
                        answer.set_result(each)
                if len(batch) + len(self._waiting) > 1:
                    await asyncio.sleep(_GATHERING_SECONDS)

    async def _ask(self, asked: list[tuple[str, str]]) -> list[_Answer]:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                return await asyncio.to_thread(self._store.jobs.poll_many, asked)
        except TimeoutError:
            place = self._store.database.place
            raise StorageUnavailable(f"The database {place} is not answering.") from None
