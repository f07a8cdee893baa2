from bluecrab.readers.dataset import Dataset
from bluecrab.store.tables import datasets
from tests.store.making import HOW_READ, TABLE, submit_on_table, together


def teams_holding_values(store):
    with store.database.read() as connection:
        return connection.scalars(datasets.select()).all()


def test_a_dataset_is_stored_once_for_each_team(store):
    together(lambda _: store.datasets.add("a", TABLE, [], HOW_READ))
    stored = store.datasets.add("a", TABLE, ["a \0 gap"], HOW_READ)
    assert (stored.id, stored.row_count, stored.warnings) == (TABLE.id, 2, ["a \0 gap"])
    assert store.datasets.list("a").items == [stored] == [store.datasets.get("a", TABLE.id)]
    assert store.datasets.values("b", TABLE.id) is None
    assert not store.datasets.delete("b", TABLE.id)
    store.datasets.add("b", TABLE, [], HOW_READ)
    assert store.datasets.delete("a", TABLE.id)
    assert store.datasets.values("b", TABLE.id) == TABLE
    assert teams_holding_values(store) == ["b"]


def test_datasets_are_listed_newest_first(store):
    made = [store.datasets.add("a", Dataset("wind", {"x": [n]}), [], HOW_READ) for n in range(3)]
    store.datasets.add("a", TABLE, [], HOW_READ)
    first = store.datasets.list("a", kind="wind", limit=2)
    assert first.items + store.datasets.list("a", cursor=first.next).items == made[::-1]


def test_a_deleted_dataset_is_kept_unseen_for_the_job_that_names_it(store):
    store.datasets.add("a", TABLE, [], HOW_READ)
    lease = store.leases.claim(submit_on_table(store), "w")
    assert store.datasets.delete("a", TABLE.id)
    store.datasets.purge()
    assert store.datasets.values("a", TABLE.id) is None
    assert store.datasets.list("a").items == []
    assert store.leases.inputs(lease)[1] == {TABLE.id: TABLE}
    store.leases.succeed(lease, b"")
    store.datasets.purge()
    assert teams_holding_values(store) == []


def test_a_dataset_deleted_between_checking_and_storing_a_job_still_reaches_it(store):
    lease = store.leases.claim(submit_on_table(store), "w")
    assert store.leases.inputs(lease)[1] == {TABLE.id: TABLE}
    assert store.datasets.get("a", TABLE.id) is None
    assert store.datasets.add("a", TABLE, [], HOW_READ).how_read == HOW_READ
