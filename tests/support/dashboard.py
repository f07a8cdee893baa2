"""What a user does in the dashboard, for Playwright's `page`."""

from playwright.sync_api import expect

MARKUP = """<img src=x> "it's" $(touch made) `touch made`"""


def made_up_survey(last_year=2019):
    rows = (
        f"{year},{200 + 37 * (year % 4)},{150 - 11 * (year % 5)},0.2\n"
        for year in range(2005, last_year + 1)
    )
    return "year,juveniles_millions,adult_females_millions,female_exploitation\n" + "".join(rows)


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def unfold(scope, *summaries):
    for text in summaries:
        scope.locator("summary", has_text=text).first.click()


def group(scope, name):
    return scope.get_by_role("group", name=name, exact=True)


def box(scope, label):
    return scope.get_by_label(label, exact=True)


def upload(scope, text, name="made-up.csv"):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    scope.get_by_label("file here").first.set_input_files(file)


def submit(page):
    """Presses the form's Run button, and gives the service's reply."""
    with page.expect_response("**/v1/models/*/jobs*") as reply:
        page.locator("main form button.primary").click()
    return reply.value


def accepted(page):
    """The request that the form sends, which the service must accept."""
    reply = submit(page)
    assert reply.status == 202, reply.text()
    job_shown(page)
    return reply.request.post_data_json


def held_back(page):
    """Presses Run, which must start nothing, and gives the errors that are shown."""
    page.locator("main form button.primary").click()
    expect(page.get_by_text("Nothing was run")).to_be_visible()
    return page.locator("main .error").all_inner_texts()


def job_shown(page):
    page.wait_for_url("**/#/jobs/*")
    return page.url.rpartition("/")[2]


def result_drawn(page):
    """Waits for every chart. Each moves what is below it, and a click on that would miss."""
    expect(page.locator(".answer")).to_be_visible()
    expect(page.get_by_text("Drawing…")).to_have_count(0)
    decoded = "images => Promise.all(images.map((image) => image.decode()))"
    page.locator("figure img").evaluate_all(decoded)


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def run_a_solved_outlook(page):
    """From a survey file to the result of one option that finds a value. Gives the job's id."""
    page.goto("/#/outlook")
    upload(page, made_up_survey(), "winter survey.csv")
    expect(page.get_by_text("Read 15 rows from winter survey.csv")).to_be_visible()
    for _ in range(2):
        press(page, "Remove option 2")
    press(page, "Find the value that…")
    box(page, "Value to find").select_option("closing date")
    box(page, "Percent to aim for").fill("10")
    unfold(page, "More settings")
    box(page, "Replicates").fill("2")
    box(group(page, "Option 1"), "Name").fill(MARKUP)
    accepted(page)
    result_drawn(page)
    expect(page.get_by_text("Data used: winter survey.csv (survey)")).to_be_visible()
    expect(page.get_by_role("listitem").filter(has_text="days earlier").first).to_be_visible()
    return job_shown(page)
