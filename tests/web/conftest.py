import shutil

import pytest

from kw2xpath import create_app
from tests.web.servers import BIB, PATIENCE, running

# Without these, Chromium tries to reach the network by itself.
QUIET = "gpu quic background-networking component-update sync".split()


@pytest.fixture(scope="package")
def app():
    pytest.importorskip("fastapi")
    return create_app(BIB, timeout=PATIENCE)


@pytest.fixture(scope="package")
def site(app):
    with running(app) as address:
        yield address


@pytest.fixture(scope="package")
def api(site):
    with pytest.importorskip("httpx").Client(base_url=f"{site}api/", trust_env=False, timeout=PATIENCE) as client:
        yield client


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if (chromium := shutil.which("chromium")) is None:
        pytest.skip("chromium is not on PATH")
    playwright.expect.set_options(timeout=PATIENCE * 1000)
    with playwright.sync_playwright() as driver:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET)]
        yield driver.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser):
    """A test fails if the page throws, or breaks its own security policy."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(PATIENCE * 1000)
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    yield page
    context.close()
    assert not faults
