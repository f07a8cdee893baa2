import asyncio

from service.http.fairness import Places


def test_places_go_round_the_teams_and_one_is_kept_from_any_team():
    async def run():
        places, order, busy = Places(in_all=2, for_a_team=1), [], []

        async def work(team):
            async with places.one_for(team):
                assert team not in busy
                assert len(busy) < 2
                busy.append(team)
                order.append(team)
                await asyncio.sleep(0)
                busy.remove(team)

        tasks = [asyncio.create_task(work(team)) for team in "aaaabbbcd"]
        await asyncio.sleep(0)
        tasks.pop().cancel()  # while it waits
        tasks.pop(0).cancel()  # while it holds a place
        await asyncio.sleep(0)
        busy.remove("a")
        await asyncio.gather(*tasks)
        return "".join(order)

    assert asyncio.run(run()) == "abcababa"
