import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.dashboard import Server
from wfp_core.files.library import backups

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
PATIENCE_MS = int(os.environ.get("PATIENCE_MS", 60_000))


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need Chromium on PATH.")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def shared_server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server") / "home") as started:
        yield started


@pytest.fixture
def server(shared_server):
    """With an empty library."""
    shutil.rmtree(backups.folder_of(shared_server.library), ignore_errors=True)
    shared_server.library.path.unlink(missing_ok=True)
    seen = len(shared_server.log.read_text())
    yield shared_server
    assert "Traceback" not in shared_server.log.read_text()[seen:]


@pytest.fixture
def offline(browser):
    """A laptop's browser. Any request to another host is blocked, and fails the test."""
    outside = []

    def open_context(base_url=None):
        context = browser.new_context(base_url=base_url, viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE_MS)
        context.route(
            lambda url: urlsplit(url).hostname not in ("localhost", None),
            lambda route: (outside.append(route.request.url), route.abort()),
        )
        return context

    yield open_context
    for context in browser.contexts:
        context.close()
    assert outside == []


@pytest.fixture
def page(server, offline):
    return offline(server.url).new_page()
