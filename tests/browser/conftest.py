import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Dashboard, find_browser, launch
from tests.command import Server


@pytest.fixture(scope="session")
def browser():
    if not find_browser():
        pytest.skip("BROWSER TESTS NEED CHROMIUM OR CHROME. Install one, or name it in SEIRQC_BROWSER.")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens the dashboard. Afterwards, checks that it logged no error and asked no other host."""
    opened = []

    def open_dashboard(url=server.url, **options):
        opened.append(Dashboard(browser, server.url + url if url.startswith("#") else url, **options))
        return opened[-1]

    yield open_dashboard
    for dashboard in opened:
        dashboard.context.close()
    for dashboard in opened:
        assert dashboard.errors == []
        assert all(url.startswith(("http://127.0.0.1:", "data:", "blob:")) for url in dashboard.requests)
