import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    with sync_playwright() as playwright:
        # With no path, Playwright looks for the browser that "playwright install" fetches.
        yield playwright.chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or next(found, None)
        )


@pytest.fixture
def open_page(browser):
    """Open a file with no network, and fail on any script error or request."""
    problems = []

    def opened(path, fragment="", **context):
        page = browser.new_page(offline=True, **context)
        page.set_default_timeout(10_000)
        page.on("pageerror", problems.append)
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("request", lambda request: path.name in request.url or problems.append(request.url))
        page.goto(path.as_uri() + fragment)
        return page

    yield opened
    assert not problems
