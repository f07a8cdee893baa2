"""Real Chromium against real services. CHROMIUM names the browser, if it is not on PATH."""

import functools
import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.fixtures import running
from tests.support.servers import NotInstalled

PATIENCE_MS = 120_000  # a first job may have to compile the engine
_TABLET = {"width": 768, "height": 1024}
# The first leaves out all that a desktop needs, and is the quickest.
_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


class Chromium:
    def __enter__(self):
        names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else _NAMES
        if not (path := next(filter(None, map(shutil.which, names)), None)):
            raise NotInstalled("Chromium is not installed: put it on PATH, or set CHROMIUM")
        self._playwright = sync_playwright().start()
        self.browser = self._playwright.chromium.launch(executable_path=path, args=_OFFLINE)

    def __exit__(self, *error):
        self.browser.close()
        self._playwright.stop()


# Playwright keeps an event loop running in this thread, which must not outlast these tests.
@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with running(Chromium()) as chromium:
        yield chromium.browser


def _open_tab(browser, url):
    """With `faults`, which gathers its errors and breaches of policy, and `addresses` called."""
    context = browser.new_context(base_url=url, viewport=_TABLET)
    context.set_default_timeout(PATIENCE_MS)
    tab = context.new_page()
    tab.faults, tab.addresses = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text or "Trusted" in message.text:
            tab.faults.append(message.text)

    context.on("weberror", lambda event: tab.faults.append(event.error.stack))
    context.on("console", note_breach)
    context.on("request", lambda request: tab.addresses.append(request.url.removeprefix("blob:")))
    return tab


@pytest.fixture(scope="module")
def visit(browser):
    """Gives a page on a service. Any script error, breach of policy or outside call fails."""
    tab_on = functools.cache(functools.partial(_open_tab, browser))  # a new one is slow to open

    @contextmanager
    def visiting(service, *other_origins):
        tab, allowed = tab_on(service.url), (service.url, "data:", *other_origins)
        tab.faults, tab.addresses = [], []
        try:
            yield tab
        finally:
            tab.goto("/dashboard/icon.svg")  # where no form can still be saving its draft
            tab.evaluate("sessionStorage.clear()")  # its drafts and its key
            tab.set_viewport_size(_TABLET)
        assert tab.faults + [each for each in tab.addresses if not each.startswith(allowed)] == []

    return visiting


@pytest.fixture
def page(visit, service):
    with visit(service) as page:
        yield page
