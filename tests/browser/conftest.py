import os
from contextlib import contextmanager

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
def tabs():
    """The test's tabs. An outside request, a script error or an exception in a page fails the test."""
    tabs = []
    yield tabs
    for tab in tabs:
        tab.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


@pytest.fixture
def visit(browser, tabs):
    def visit(url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    return visit


@pytest.fixture
def own_server(tabs):
    """A new `dashboard`. The tabs close before it stops: a map that is still loading would raise a script error."""

    @contextmanager
    def own_server(*options, **settings):
        with dashboard(*options, **settings) as process:
            yield process
            for tab in tabs:
                tab.close()

    return own_server
