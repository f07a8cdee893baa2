"""The dashboard as a team would host it: on PostgreSQL, with Celery and keys."""

import pytest
from playwright.sync_api import expect

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.dashboard import box, press, run_a_solved_outlook, unfold
from tests.support.fixtures import running
from tests.support.processes import Deployment
from tests.support.servers import Postgres, Redis

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with running(Postgres()) as postgres, running(Redis()) as redis:
        servers = {"broker_url": redis.url, "database_url": postgres.new_database()}
        with Deployment(tmp_path_factory.mktemp("keys"), workers=1, **servers) as deployment:
            yield deployment


@pytest.fixture
def keys(service):
    with Store(Settings(**service.settings)) as store:
        yield store.keys


def give(page, key):
    box(page, "Key").fill(key)
    page.keyboard.press("Enter")


def test_the_main_path_works_with_a_key_and_no_address_holds_it(page, keys):
    key = keys.create("ours")
    page.goto("/")
    give(page, "wrong")
    expect(page.get_by_text("wrong or revoked")).to_be_visible()
    give(page, key)
    run_a_solved_outlook(page)

    assert page.locator("figure img").first.evaluate("image => image.decode().then(() => true)")
    starts = {"Download CSV": b"option", "PNG": b"\x89PNG", "Report to print": b"<!doctype"}
    for link, start in starts.items():
        with page.expect_download() as download:
            page.get_by_role("link", name=link).first.click()
        assert download.value.path().read_bytes().lower().startswith(start.lower())
    unfold(page, "curl")
    expect(page.get_by_role("region", name="The command")).to_contain_text("$BLUECRAB_API_KEY")
    assert key not in page.content() + "".join(page.addresses)


def test_another_team_in_the_same_tab_sees_neither_the_form_nor_the_result(page, service, keys):
    first = keys.create("first")
    headers = {"Authorization": f"Bearer {first}"}
    job = service.submit("cohorts", {}, params={"label": "our plan"}, headers=headers)
    page.goto("/#/outlook")
    give(page, first)
    page.get_by_label("Name this run").fill("our draft")
    page.goto(f"/#/jobs/{job}")
    expect(page.locator(".answer")).to_be_visible()

    keys.revoke(first)
    page.evaluate("import('/dashboard/api.js').then((api) => { api.get('v1/jobs') })")  # any call
    expect(page.locator(".answer")).to_have_count(0)
    give(page, keys.create("second"))
    expect(page.get_by_text("deleted, or belongs to another team")).to_be_visible()
    assert "our plan" not in page.content()
    page.go_back()
    expect(page.get_by_label("Name this run")).to_have_value("")
    expect(box(page, "Start from")).not_to_contain_text("What you had")

    press(page, "Forget my key")
    give(page, keys.create("first"))
    expect(page.get_by_label("Name this run")).to_have_value("our draft")


def test_a_read_only_key_is_offered_nothing_that_writes(page, service, keys):
    headers = {"Authorization": f"Bearer {keys.create('readers')}"}
    job = service.submit("cohorts", {}, headers=headers)
    page.goto(f"/#/jobs/{job}")
    give(page, keys.create("readers", read_only=True))
    expect(page.locator(".answer")).to_be_visible()  # by when the key has been stored
    pages = {"jobs": "Everything that your team", "": "only read", f"jobs/{job}": "The answer"}
    for address, shown in pages.items():
        page.goto(f"/#/{address}")
        expect(page.get_by_text(shown).last).to_be_visible()
        offered = " ".join(page.locator("main :is(button, a, .drop)").all_inner_texts())
        for word in ["Run", "Delete", "Cancel", "Copy and change", "Drop"]:
            assert word not in offered
