"""Shares a few places among teams, so that one team's burst never takes them all."""

import asyncio
import itertools
from collections import Counter, deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


class Places:
    """A free place goes to the team that holds fewest, and then to the one served longest ago."""

    def __init__(self, in_all: int, for_a_team: int) -> None:
        self._in_all = in_all
        self._for_a_team = for_a_team
        self._held: Counter[str] = Counter()
        self._waiting: dict[str, deque[asyncio.Event]] = {}
        self._served: dict[str, int] = {}
        self._turns = itertools.count(1)

    @asynccontextmanager
    async def one_for(self, team: str) -> AsyncIterator[None]:
        self._waiting.setdefault(team, deque()).append(admitted := asyncio.Event())
        try:
            self._admit()
            await admitted.wait()
            yield
        finally:
            if admitted.is_set():
                self._held[team] -= 1
                self._admit()
            else:
                self._leave_queue(team, admitted)

    def _admit(self) -> None:
        while self._held.total() < self._in_all:
            teams = [team for team in self._waiting if self._held[team] < self._for_a_team]
            if not teams:
                return
            team = min(teams, key=lambda team: (self._held[team], self._served.get(team, 0)))
            first = self._waiting[team][0]
            self._leave_queue(team, first)
            self._held[team] += 1
            self._served[team] = next(self._turns)
            first.set()

    def _leave_queue(self, team: str, admitted: asyncio.Event) -> None:
        self._waiting[team].remove(admitted)
        if not self._waiting[team]:
            del self._waiting[team]
