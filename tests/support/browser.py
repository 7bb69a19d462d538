"""Headless Chromium for the tests of pages. Import both fixtures: `from tests.support.browser import browser, tab`."""

import shutil
from contextlib import contextmanager
from dataclasses import dataclass, field

import pytest

NAMES = ("chromium", "chromium-browser")
FLAGS = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    # WebGL in software, for machines without a graphics card.
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
)


@dataclass
class Tab:
    """A Playwright page, with every error that it logged or threw and every address that it asked for."""

    page: object
    errors: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)


def chromium_path():
    return next(filter(None, map(shutil.which, NAMES)), None)


@contextmanager
def launched():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=chromium_path(), args=FLAGS)
        yield chromium
        chromium.close()


@contextmanager
def opened(chromium, **options):
    """`options` are those of Playwright's `new_context`."""
    context = chromium.new_context(**{"viewport": {"width": 1280, "height": 800}, **options})
    watched = Tab(context.new_page())
    watched.page.on("console", lambda message: message.type == "error" and watched.errors.append(message.text))
    watched.page.on("pageerror", lambda error: watched.errors.append(str(error)))
    watched.page.on("request", lambda request: watched.requests.append(request.url))
    try:
        yield watched
    finally:
        context.close()


# Playwright keeps an event loop running in this thread, which would break other modules' asyncio.run if it lived on.
@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        pytest.skip("chromium is not on PATH")
    with launched() as chromium:
        yield chromium


@pytest.fixture
def tab(browser):
    with opened(browser) as watched:
        yield watched
