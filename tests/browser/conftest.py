import os

import pytest

from tests.support.browser import Tab, chromium, chromium_path, dashboard


@pytest.fixture(scope="session")
def browser():
    if not chromium_path() and not os.environ.get("CI"):
        pytest.skip("Chromium is not on PATH, and CHROMIUM names none")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    """On the practice terrain."""
    with dashboard() as process:
        yield process.url


@pytest.fixture
def visit(browser):
    """Opens tabs, and fails the test on an outside request, a script error or an exception in the page."""
    tabs = []

    def visit(url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield visit
    for tab in tabs:
        tab.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
