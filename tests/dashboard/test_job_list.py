"""Jobs that are held, fail or outlast the service, on the probe model."""

import pytest
from playwright.sync_api import expect

from tests.support.probe import Gate
from tests.support.processes import Deployment

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = tmp_path_factory.mktemp("probe")
    with Deployment(folder, probe=True, workers=1, lease_seconds=3) as deployment:
        yield deployment


@pytest.fixture
def gate(tmp_path):
    gate = Gate(tmp_path / "gate")
    yield gate
    gate.open()


def test_jobs_are_filtered_cancelled_copied_and_deleted(page, service, gate):
    service.ended(service.submit("probe", {"trouble": "raise"}, params={"label": "broken"}))
    held = service.submit("probe", gate.request, params={"label": "held"})
    page.goto("/#/jobs")
    page.get_by_label("Part of its name").fill("EL")
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.get_by_role("row", name="held")).to_contain_text("20%")  # where it is held
    page.get_by_role("row", name="held").get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("row", name="held")).to_contain_text("cancelled")
    page.get_by_label("Status").select_option("cancelled")
    page.reload()
    expect(page.locator("tbody tr")).to_have_count(1)
    page.get_by_role("link", name="Copy").click()
    expect(page.get_by_label("Pieces")).to_have_value("4")
    expect(page.get_by_label("Name this run")).to_have_value("held")

    page.goto(f"/#/jobs/{held}")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("link", name="broken").click()
    expect(page.get_by_text("It failed")).to_be_visible()
    assert service.http.get(f"/v1/jobs/{held}").status_code == 404


def test_a_click_is_not_lost_to_a_list_that_changes_while_the_button_is_down(page, service, gate):
    job = service.submit("probe", gate.request, params={"label": "pressed"})
    page.goto("/#/jobs?search=pressed")
    row = page.get_by_role("row", name="pressed")
    expect(row).to_contain_text("20%")
    row.get_by_role("link", name="Copy").hover()
    page.mouse.down()
    gate.open()
    service.ended(job)
    for _ in range(2):  # the second is sent only when the first has been dealt with
        page.wait_for_event("request", lambda request: "v1/jobs?" in request.url)
    page.mouse.up()
    expect(page.get_by_label("Name this run")).to_have_value("pressed")


def test_a_job_that_someone_deletes_is_said_to_be_deleted(page, service, gate):
    job = service.submit("probe", gate.request)
    page.goto(f"/#/jobs/{job}")
    expect(page.get_by_role("progressbar")).to_be_visible()
    service.http.delete(f"/v1/jobs/{job}")
    expect(page.get_by_role("alert")).to_have_text("This job has been deleted.")
    expect(page.get_by_role("status")).to_have_text("deleted")
    page.reload()
    expect(page.get_by_text("This job has been deleted, or belongs to another")).to_be_visible()


def test_progress_is_shown_and_the_page_outlasts_a_restart(page, service, gate):
    page.goto(f"/#/jobs/{service.submit('probe', gate.request)}")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.2")
    service.api.kill_all()
    expect(page.get_by_text("cannot be reached")).to_be_visible()
    gate.open()
    service.start_api()
    expect(page.locator(".answer p")).to_have_text("There is no table.")
    expect(page.get_by_text("cannot be reached")).to_be_hidden()
