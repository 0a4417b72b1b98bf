import pytest


@pytest.fixture(scope="session")
def browser():
    # Imported late: a bare pytest passes through this folder, and may lack Playwright.
    from programs import chromium

    with chromium() as launched:
        yield launched
