import pytest
from driver import Explorer, Server, headless_chromium


@pytest.fixture(scope="session")
def server():
    with Server("--no-browser") as running:
        yield running


@pytest.fixture(scope="session")
def browser():
    with headless_chromium() as running:
        yield running


@pytest.fixture
def page(browser, server):
    """Every test fails if a script throws, or if the page asks anyone but its server."""
    tab = browser.new_page(viewport={"width": 1400, "height": 900}, reduced_motion="reduce")
    errors, addresses = [], []
    tab.on("pageerror", lambda error: errors.append(error.stack))
    tab.on("request", lambda request: addresses.append(request.url))
    yield Explorer(tab, server)
    tab.close()
    assert errors == []
    assert all(url.startswith(f"http://127.0.0.1:{server.port}/") for url in addresses)
