import math
import time

import pytest

from bluecrab.store.tables import workers
from bluecrab.store.workers import RELEASE
from bluecrab.version import ENGINE_VERSION
from tests.store.making import change_jobs, let_leases_run_out, submit, succeed, together
from tests.support.probe import plan


def test_the_merge_opens_when_every_piece_is_done(store):
    job_id, leases = submit(store, pieces=2), store.leases
    first, second = leases.claim(job_id, "w"), leases.claim(job_id, "w")
    assert not leases.complete(second, b"1")
    assert leases.claim(job_id, "w") is None
    job = store.jobs.get("a", job_id)
    assert (job.status, job.progress) == ("running", 1 / 3)
    assert leases.complete(first, b"0")
    merge = leases.claim(job_id, "w")
    assert merge.is_merge
    assert not leases.has_work(job_id)
    assert [leases.output(merge, piece) for piece in (0, 1)] == [b"0", b"1"]
    assert leases.succeed(merge, b"result")
    job = store.jobs.get("a", job_id)
    assert (job.status, job.progress) == ("succeeded", 1)
    assert job.created_at <= job.started_at <= job.finished_at


def submit_rounds(store, *rounds):
    return store.jobs.submit("a", plan(rounds=list(rounds)))[0].id


def claim_all(store, job_id):
    return list(iter(lambda: store.leases.claim(job_id, "w"), None))


def test_a_round_opens_only_when_every_earlier_piece_is_done(store):
    job_id, done = submit_rounds(store, 2, 1, 3), 0
    for pieces in ([0, 1], [2], [3, 4, 5]):
        first, *others = leases = claim_all(store, job_id)
        assert [lease.piece for lease in leases] == pieces
        assert not any(store.leases.complete(lease, b"") for lease in others)
        assert store.leases.next_job() is None
        assert store.leases.complete(first, b"")
        done += len(pieces)
        assert store.jobs.get("a", job_id).progress == done / 7
    assert [lease.is_merge for lease in claim_all(store, job_id)] == [True]


def test_a_lost_piece_holds_the_next_round_back_until_it_is_done_again(store):
    job_id = submit_rounds(store, 2, 2)
    lost, second = claim_all(store, job_id)
    store.leases.complete(second, b"")
    let_leases_run_out(store)
    (again,) = claim_all(store, job_id)
    assert again.piece == 0
    assert not store.leases.complete(lost, b"")
    assert claim_all(store, job_id) == []
    assert store.leases.complete(again, b"")
    assert [lease.piece for lease in claim_all(store, job_id)] == [2, 3]


def test_a_restart_takes_the_rounds_of_the_new_plan(store):
    job_id = submit(store, pieces=9)
    assert store.leases.restart(claim_all(store, job_id)[0], plan(rounds=[2, 3]))
    assert [lease.piece for lease in claim_all(store, job_id)] == [0, 1]


def test_racing_workers_never_begin_a_round_early(store):
    job_id = submit_rounds(store, *[3] * 8)

    def work(worker):
        while not store.jobs.get("a", job_id).finished:
            if lease := store.leases.claim(job_id, str(worker)):
                for earlier in range(lease.piece // 3 * 3):
                    assert store.leases.output(lease, earlier) == bytes([earlier])
                end = store.leases.succeed if lease.is_merge else store.leases.complete
                end(lease, bytes([lease.piece]))

    together(work, times=4)
    assert store.jobs.result("a", job_id) == bytes([24])


def test_racing_workers_do_each_piece_once(store):
    job_id = submit(store, pieces=40)

    def work(worker):
        done = []
        while (lease := store.leases.claim(job_id, str(worker))) and not lease.is_merge:
            store.leases.complete(lease, b"")
            done.append(lease.piece)
        return [*done, lease.piece] if lease else done

    assert sorted(piece for done in together(work) for piece in done) == list(range(41))


def test_a_worker_whose_piece_went_to_another_can_change_nothing(store):
    job_id, leases = submit(store), store.leases
    late = leases.claim(job_id, "late")
    let_leases_run_out(store)
    current = leases.claim(job_id, "current")
    leases.hand_back(late)
    assert not leases.has_work(job_id)
    assert not leases.is_held(late)
    leases.complete(late, b"late")
    assert store.jobs.get("a", job_id).progress == 0
    assert not leases.fail(late, "late")
    assert not leases.succeed(late, b"late")
    assert not leases.restart(late, plan())
    assert leases.succeed(current, b"current")
    assert not leases.succeed(current, b"again")
    assert store.jobs.result("a", job_id) == b"current"


def test_a_lease_that_ran_out_unnoticed_can_be_renewed(store):
    lease = store.leases.claim(submit(store), "w")
    let_leases_run_out(store)
    assert store.leases.next_job() == lease.job_id
    store.leases.renew(lease)
    assert store.leases.next_job() is None


@pytest.mark.parametrize("stop", ["cancel", "delete"])
def test_stopping_a_job_ends_its_leases(store, stop):
    lease = store.leases.claim(submit(store, pieces=3), "w")
    getattr(store.jobs, stop)("a", lease.job_id)
    assert not store.leases.is_held(lease)
    assert not store.leases.succeed(lease, b"")
    assert store.leases.claim(lease.job_id, "w") is None


def test_five_lost_leases_fail_a_job_and_those_handed_back_do_not_count(store):
    job_id = submit(store, pieces=3)
    for _ in range(6):
        store.leases.hand_back(store.leases.claim(job_id, "w"))
    for _ in range(5):
        assert store.leases.claim(job_id, "w").piece == 0
        store.leases.expire_all("w")
    assert store.leases.claim(job_id, "w") is None
    job = store.jobs.get("a", job_id)
    assert job.status == "failed"
    assert "5 workers died" in job.error
    assert store.figures().lost_leases == 5


def test_the_job_served_least_recently_is_next(store):
    long, short = submit(store, pieces=9), submit(store, "b", pieces=2)
    change_jobs(store, served_at=1)
    store.leases.claim(long, "w")
    assert store.leases.unserved_jobs(seconds=600) == [short]
    served = []
    for _ in range(5):
        time.sleep(0.002)  # SQLite's clock counts milliseconds
        served.append(store.leases.claim(store.leases.next_job(), "w").job_id)
    assert served == [short, long, short, long, long]


def test_teams_take_turns_however_many_jobs_each_has(store):
    teams = {submit(store, team): team for team in "aaaaaabbbc"}
    served = ""
    while job_id := store.leases.next_job():
        time.sleep(0.002)
        store.leases.succeed(store.leases.claim(job_id, "w"), b"")
        served += teams[job_id]
    assert served == "abcababaaa"


def test_a_team_with_slow_pieces_does_not_gather_all_the_workers(store):
    slow, quick = submit(store, "slow", pieces=9), submit(store, "quick", pieces=9)
    store.leases.claim(slow, "first")
    for _ in range(3):
        assert store.leases.next_job() == quick
        store.leases.complete(store.leases.claim(quick, "second"), b"")


@pytest.mark.parametrize(
    "later",
    [
        {"engine_version": str(int(ENGINE_VERSION) + 1)},
        {"engine_version": "100"},
        {"release": RELEASE + 1},
    ],
    ids=str,
)
def test_a_later_versions_job_is_never_taken(store, later):
    job_id = submit(store)
    change_jobs(store, **later)
    assert store.leases.next_job() is None
    assert store.leases.claim(job_id, "w") is None
    assert store.jobs.get("a", job_id).status == "queued"


def test_an_earlier_engines_job_is_left_to_its_workers_while_any_lives(store):
    job_id = submit(store, pieces=3)
    store.leases.complete(store.leases.claim(job_id, "old"), b"old")
    straggler = store.leases.claim(job_id, "old")
    store.workers.report("old")
    change_jobs(store, engine_version="1")
    with store.database.write("test") as connection:
        connection.execute(workers.update().filter_by(name="old").values(engine_version="1"))
    assert store.workers.alive() == store.workers.outdated() == 1
    assert store.leases.next_job() is None
    assert store.leases.claim(job_id, "new") is None

    with store.database.write("test") as connection:
        connection.execute(workers.update().values(seen_at=workers.c.seen_at - 60))
    assert store.workers.alive() == 0
    assert store.leases.restart(store.leases.claim(job_id, "new"), plan(pieces=5))
    store.leases.complete(straggler, b"old")
    assert store.jobs.get("a", job_id).progress == 0
    lease = store.leases.claim(job_id, "new")
    assert (lease.engine_version, lease.piece, lease.pieces) == (ENGINE_VERSION, 0, 5)
    store.leases.complete(lease, b"new")
    assert store.leases.output(lease, 0) == b"new"


def test_figures_count_each_job_once(store):
    slow = submit(store)
    change_jobs(store, created_at=time.time() - 100)
    store.leases.fail(store.leases.claim(slow, "w"), "why")
    succeed(store)
    store.jobs.cancel("a", submit(store))
    submit(store)
    figures = store.figures()
    assert figures.unfinished == {"queued": 1, "running": 0}
    assert figures.ended == {"succeeded": 1, "failed": 1, "cancelled": 1}
    waiting = dict(figures.waiting.buckets)
    assert (waiting[60], waiting[300], waiting[math.inf]) == (1, 2, 2)
    assert 99 < figures.waiting.sum < 160
    assert figures.running.buckets[-1] == (math.inf, 2)
