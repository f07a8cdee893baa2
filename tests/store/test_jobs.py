import inspect
from datetime import UTC, datetime

import pytest
import sqlalchemy as sa

from bluecrab.errors import InvalidRequest
from bluecrab.store import Idempotency, IdempotencyMismatch, QueueFull, Store, open_store
from bluecrab.store.tables import jobs, metadata
from tests.store.making import change_jobs, submit, submit_on_table, succeed, together
from tests.support.probe import plan


def ids(page):
    return [job.id for job in page.items]


def test_a_submitted_job_is_queued_and_only_its_team_can_reach_it(store):
    job, is_new = store.jobs.submit("a", plan(), label="spring")
    assert is_new
    assert (job.model, job.label, job.status, job.progress) == ("probe", "spring", "queued", 0)
    assert abs((datetime.now(UTC) - job.created_at).total_seconds()) < 60
    assert store.jobs.get("b", job.id) is None
    assert store.jobs.cancel("b", job.id) is None
    assert not store.jobs.delete("b", job.id)
    assert store.jobs.list("b").items == []
    assert store.jobs.get("a", job.id) == job
    assert store.jobs.result("b", succeed(store)) is None


def test_an_idempotency_key_makes_one_job_however_many_race(store):
    key = Idempotency("k" * 10_000, "body")
    assert store.jobs.replay("a", key) is None
    answers = together(lambda _: store.jobs.submit("a", plan(), idempotency=key))
    assert {job.id for job, _ in answers} == {store.jobs.replay("a", key).id}
    assert sum(is_new for _, is_new in answers) == 1
    with pytest.raises(IdempotencyMismatch):
        submit(store, idempotency=Idempotency(key.key, "another body"))
    assert store.jobs.submit("b", plan(), idempotency=key)[1]


def test_a_full_queue_refuses_only_its_own_teams_new_jobs(store, settings):
    key = Idempotency("k", "body")
    with Store(settings.model_copy(update={"max_unfinished_jobs": 3})) as small:
        first = submit(small, idempotency=key)

        def refusal(_):
            try:
                submit(small)
            except QueueFull as error:
                return str(error)
            return ""

        assert sum("BLUECRAB_MAX_UNFINISHED_JOBS is 3" in each for each in together(refusal)) == 6
        assert submit(small, idempotency=key) == first
        submit(small, "b")
        small.jobs.cancel("a", first)
        assert not refusal(None)


def test_pages_neither_repeat_nor_skip_while_jobs_come_and_go(store):
    made = [submit(store) for _ in range(5)][::-1]
    first = store.jobs.list("a", limit=2)
    submit(store)
    store.jobs.delete("a", made[1])
    rest = store.jobs.list("a", limit=3, cursor=first.next)
    assert ids(first) + ids(rest) == made
    assert rest.next is None
    for cursor in ("", "x", "-1", "9" * 30):
        with pytest.raises(InvalidRequest, match="cursor"):
            store.jobs.list("a", cursor=cursor)


def test_filters_and_a_labels_newest_success(store):
    older, newer = succeed(store, label="x"), succeed(store, label="x")
    queued, other = submit(store, label="x"), succeed(store, label="y")
    assert ids(store.jobs.list("a", label="x")) == [queued, newer, older]
    assert ids(store.jobs.list("a", status="succeeded", model="probe")) == [other, newer, older]
    assert ids(store.jobs.list("a", model="population")) == []
    assert store.jobs.result("a", store.jobs.newest_success("a", "x").id) == newer.encode()
    assert store.jobs.newest_success("b", "x") is None
    assert store.jobs.statuses([queued, *map(str, range(600)), other]) == {
        queued: "queued",
        other: "succeeded",
    }


def test_any_text_is_only_text(store):
    label = "'; DROP TABLE jobs; -- %s :x 🦀"
    assert store.jobs.get("a", submit(store, label=label)).label == label
    for odd in ("\0", "\ud800", "%"):
        assert store.jobs.get("a", odd) is None
        assert store.jobs.cancel("a", odd) is None
        assert store.jobs.list("a", label=odd).items == []
        assert store.datasets.get("a", odd) is None


def test_cancelling_leaves_a_job_that_has_ended_as_it_was(store):
    assert store.jobs.cancel("a", succeed(store)).status == "succeeded"
    cancelled = store.jobs.cancel("a", submit(store))
    assert (cancelled.status, cancelled.finished) == ("cancelled", True)
    assert store.jobs.cancel("a", cancelled.id) == cancelled


def test_deleting_leaves_nothing_but_the_figures(store):
    running = submit(store, pieces=3)
    store.leases.complete(store.leases.claim(running, "w"), b"output")
    store.leases.claim(running, "w")
    for job_id in (running, succeed(store), submit_on_table(store)):
        assert store.jobs.delete("a", job_id)
    store.datasets.purge()
    with store.database.read() as connection:
        used = [each for each in metadata.sorted_tables if connection.scalar(each.select())]
    assert {each.name for each in used} == {"counters", "lineage", "teams"}
    assert store.figures().ended["succeeded"] == 1


def test_only_old_unlabelled_ended_jobs_expire(store):
    succeed(store)
    kept = [succeed(store, label="keep"), submit(store)]
    change_jobs(store, finished_at=jobs.c.finished_at - 3 * 86_400, created_at=1)
    kept.append(succeed(store))
    assert store.jobs.expire(days=4) == 0
    assert store.jobs.expire(days=2) == 1
    assert ids(store.jobs.list("a")) == kept[::-1]


def test_no_query_reads_through_the_jobs_that_have_ended(new_settings):
    """Counts SQLite's own steps, which a loaded machine does not change."""
    with open_store(new_settings("sqlite")) as store:
        job_id, steps = succeed(store, label="x"), []
        with store.database.write("test") as connection:
            first = connection.execute(sa.select(jobs)).mappings().one()
            copies = [
                {**first, "id": str(n), "number": n, "label": None if n % 2 else "y"}
                for n in range(2, 5000)
            ]
            connection.execute(jobs.insert(), copies)
            connection.connection.set_progress_handler(lambda: steps.append(1), 100)
        for ask in (
            lambda: store.jobs.get("a", job_id),
            lambda: store.jobs.list("a", limit=5, cursor="20"),
            lambda: store.jobs.list("a", limit=5, status="failed"),
            lambda: store.jobs.list("a", limit=5, model="other"),
            lambda: store.jobs.list("a", limit=5, model="probe", status="failed"),
            lambda: store.jobs.list("a", limit=5, label="x"),
            lambda: store.jobs.list("a", limit=5, label="x", model="probe"),
            lambda: store.jobs.list("a", limit=5, label="x", model="probe", status="succeeded"),
            lambda: store.jobs.newest_success("a", "x"),
            lambda: store.jobs.expire(days=1),
            lambda: store.leases.unserved_jobs(0),
            lambda: submit(store),
            store.leases.next_job,
            store.figures,
        ):
            steps.clear()
            ask()
            assert len(steps) < 15, inspect.getsource(ask)
        with store.database.read() as connection:
            connection.scalar(sa.select(sa.func.sum(jobs.c.pieces)))
        assert len(steps) > 100


def test_a_search_takes_every_character_as_text_in_any_case(store):
    labels = ["50% cut", "50 cut", "a_b", "axb", "a/b", "a\\b", "Straße", "ΟΔΟΣ", "it's"]
    for label in [*labels, None]:
        submit(store, label=label)
    submit(store, "b", label="50% cut")

    def found(text, **filters):
        return {job.label for job in store.jobs.list("a", search=text, **filters).items}

    for text in ("%", "_", "/", "\\", "'", "0% C", "CUT", "A_B", "STRASSE", "οδος", "nothing"):
        assert found(text) == {each for each in labels if text.casefold() in each.casefold()}
    assert found("cut", status="failed") == set()


def test_many_polls_in_one_query_are_answered_as_each_would_be_alone(store):
    ids = [submit(store, team) for team in ("a", "b", "default")] + ["absent"]

    def assert_same(keys):
        asked = [(key, job_id) for key in keys for job_id in ids]
        assert store.jobs.poll_many(asked) == [store.jobs.poll(*each) for each in asked]

    assert_same(["", "wrong"])
    keys = [store.keys.create(team, read_only=team == "b") for team in "aabb"]
    store.keys.revoke(keys[0])
    assert_same(["", "wrong", *keys])
