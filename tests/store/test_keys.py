import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.store import OPEN_TEAM, Access, Store
from bluecrab.store.tables import keys
from tests.store.making import submit


def test_the_first_key_closes_the_service_for_good_in_every_process(store, settings):
    with Store(settings) as api:
        assert api.keys.access("") == Access(OPEN_TEAM, read_only=False)
        assert api.keys.access("a key of another store") is None
        polled = api.jobs.poll_many([("", "0"), ("a key of another store", "0")])
        assert polled == [(api.keys.access(""), None), (None, None)]
        key = store.keys.create("vims", read_only=True)
        assert api.keys.access(key) == Access("vims", read_only=True)
        for wrong in ("", key[:-1], store.keys.list()[0].id, "\0\ud800"):
            assert api.keys.access(wrong) is None
        assert store.keys.revoke(key)
        assert api.keys.access(key) is None
    with Store(settings) as restarted:
        assert restarted.keys.access("") is None


def test_a_key_is_stored_only_as_a_hash_and_revoked_by_its_id(store):
    key = store.keys.create("vims")
    [listed] = store.keys.list()
    with store.database.read() as connection:
        assert key.removeprefix(listed.id)[1:] not in str(connection.execute(keys.select()).all())
    assert not store.keys.revoke("another")
    assert store.keys.revoke(listed.id)
    assert store.keys.list()[0].revoked_at >= listed.created_at


def test_a_poll_finds_a_job_only_with_a_live_key_of_its_team(store):
    job = store.jobs.get("a", submit(store))
    assert store.jobs.poll("", job.id) == (Access(OPEN_TEAM, read_only=False), None)
    ours, theirs = store.keys.create("a", read_only=True), store.keys.create("b")
    assert store.jobs.poll(ours, job.id) == (Access("a", read_only=True), job)
    assert store.jobs.poll(theirs, job.id) == (Access("b", read_only=False), None)
    store.keys.revoke(ours)
    assert store.jobs.poll(ours, job.id) == store.jobs.poll("", job.id) == (None, None)


def test_a_team_needs_a_plain_name(store):
    for team in ("", " a", "a\nb", "x" * 201):
        with pytest.raises(InvalidRequest, match="team"):
            store.keys.create(team)
    assert not store.keys.required()
