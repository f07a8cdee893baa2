"""Each release's requests still run and give every name, and its stored results still read."""

import copy
import csv
import functools
import io
from contextlib import ExitStack

import pytest

import bluecrab
from bluecrab.advice.fit import preparation
from bluecrab.catalogue import MODELS
from bluecrab.execution.validation import validate
from bluecrab.export.report.tables import headline_tables
from bluecrab.export.tables import open_tables
from bluecrab.upgrades.results import upgraded_result
from tests.stability import released
from tests.stability.released import get, kept_job
from tests.store.keep import FOLDER as KEPT_STORES

RELEASES = sorted(file.name.removesuffix(".db.gz") for file in KEPT_STORES.iterdir())
NAMES = {release: released.read(release) for release in RELEASES}
each_model = pytest.mark.parametrize(
    ("release", "model"), [(release, model) for release in NAMES for model in NAMES[release]]
)
QUICK = {(RELEASES[-1], model) for model in MODELS if model != "bay-fit"}
each_served_model = pytest.mark.parametrize(
    ("release", "model"),
    [
        pytest.param(release, model, marks=[] if (release, model) in QUICK else [pytest.mark.slow])
        for release in NAMES
        for model in NAMES[release]
    ],
)
# A request is posted whole, but is run with no more than these, to be quick.
SMALL = {"replicates": 2, "samples": 16, "draws": 10, "males": 200, "females": 200}


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    with ExitStack() as stack:
        yield functools.cache(
            lambda x: stack.enter_context(released.serving(x, tmp_path_factory.mktemp("kept")))
        )


def smaller(request):
    """The request of `sensitivity` holds another."""
    small = {name: min(request[name], most) for name, most in SMALL.items() if name in request}
    inner = {"request": smaller(request["request"])} if "request" in request else {}
    return request | small | inner


def paths(value, path=""):
    """The name of every field, however deep, as `kobe[].year`."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield f"{path}.{name}"
            yield from paths(inner, f"{path}.{name}")
    elif isinstance(value, list) and value:
        yield from paths(value[0], f"{path}[]")


@each_served_model
def test_its_request_is_accepted_and_gives_every_name(services, monkeypatch, release, model):
    monkeypatch.setattr(preparation, "_MOST_STEPS", 4)  # a fit has its names before it settles
    http, names = services(release), NAMES[release][model]
    stored = get(http, f"{kept_job(http, model)}/result").json()
    request = get(http, f"{kept_job(http, model)}/request").json()
    reply = http.post(f"/v1/models/{model}/jobs", json=request)
    assert reply.status_code == 202, reply.text

    result = bluecrab.run(model, smaller(request))
    assert {*names["fields"], *names["tables"]} - result.keys() == set()
    del stored["provenance"]["request"]  # which may hold fields that have gone
    assert set(paths(stored)) - set(paths(result)) == set()
    described = {
        table["name"]: table for table in get(http, f"/v1/models/{model}").json()["tables"]
    }
    for table, columns in names["tables"].items():
        is_open = table in open_tables(MODELS[model].result)
        listed = result.tables[table] if is_open else described[table]["columns"]
        assert set(columns) - {column["name"] for column in listed} == set()


@each_served_model
def test_its_stored_result_gives_every_table(services, release, model):
    http, kept = services(release), NAMES[release][model]["tables"]
    job = kept_job(http, model)
    stored = get(http, f"{job}/result").json()
    assert stored == released.kept_result(release, model)
    tables = get(http, f"{job}/tables").json()["items"]
    assert kept.keys() <= {table["name"] for table in tables}
    for table in tables:
        rows = list(csv.DictReader(io.StringIO(get(http, table["csv"]).text)))
        for row, expected in zip(rows, stored.get(table["name"]) or [], strict=True):
            for column, value in expected.items():
                assert is_cell_of(row[column], value), (table["name"], column)


def is_cell_of(cell, value):
    """Text that begins like a formula is given an apostrophe."""
    if isinstance(value, bool):
        return cell == str(value).lower()
    return cell in (("",) if value is None else (str(value), f"'{value}"))


@each_served_model
def test_its_stored_result_gives_its_charts_and_report(services, release, model):
    http, names = services(release), NAMES[release][model]
    job = kept_job(http, model)
    charts = [chart["name"] for chart in get(http, f"{job}/charts").json()["items"]]
    assert set(names["charts"]) - set(charts) == set()
    page = get(http, f"{job}/report.html").text
    assert page.count("<figure>") == len(charts)
    assert set(names["report"]) - set(released.report_tables(page)) == set()


@each_model
def test_its_saved_result_opens_with_no_server(release, model):
    stored, names = released.kept_result(release, model), NAMES[release][model]
    saved = bluecrab.Result(copy.deepcopy(stored))
    assert set(names["charts"]) <= set(saved.charts)
    for table, columns in saved.tables.items():
        rows = saved.rows(table)
        assert len(rows) == len(stored.get(table) or [])
        assert all(row.keys() >= {column["name"] for column in columns} for row in rows)
    upgraded = upgraded_result(MODELS[model], saved)
    assert all(table.rows for table in headline_tables(MODELS[model], upgraded))
    validate(MODELS[model].request, saved.request)
    assert saved == stored
