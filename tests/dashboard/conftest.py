"""Real Chromium against real services. CHROMIUM names the browser, if it is not on PATH."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.fixtures import running
from tests.support.processes import Deployment
from tests.support.servers import NotInstalled

PATIENCE_MS = 120_000  # a first job may have to compile the engine
_NAMES = ["chromium", "chromium-browser", "google-chrome"]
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


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("dashboard"), workers=1) as deployment:
        yield deployment


@pytest.fixture
def visit(browser):
    """Gives a page on a service. Any script error, breach of policy or outside call fails."""

    @contextmanager
    def visiting(service):
        faults = []

        def note_breach(message):
            if "Content Security Policy" in message.text or "Trusted" in message.text:
                faults.append(message.text)

        def note_outsider(request):
            if not request.url.removeprefix("blob:").startswith((service.url, "data:")):
                faults.append(request.url)

        with browser.new_context(base_url=service.url) as context:
            context.set_default_timeout(PATIENCE_MS)
            context.on("weberror", lambda event: faults.append(event.error.stack))
            context.on("console", note_breach)
            context.on("request", note_outsider)
            yield context.new_page()
        assert faults == []

    return visiting


@pytest.fixture
def page(visit, service):
    with visit(service) as page:
        yield page
