"""The advice's page in a real Chromium. `make test-browser` runs it, and a bare pytest does not."""

import json

import pytest
from playwright.sync_api import expect
from towns import ODD_NAMES, advice_for, town

import pgr_rs as pgr

ROWS = "#nodes tbody tr"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    mesh = town(folder, ODD_NAMES)
    advice = advice_for(mesh, thorough=True)
    report = pgr.report(advice, mesh)
    report.save(folder / "advice.html")
    pgr.report(advice).save(folder / "bare.html")
    notebook = f'<!doctype html><meta charset="utf-8">{report._repr_html_()}'
    (folder / "notebook.html").write_text(notebook, encoding="utf-8")
    return folder, advice.isel(b=0)


@pytest.fixture
def visit(browser, made):
    """Opens a page. The test fails if that logs anything, opens a dialog or asks for any file."""
    trouble, pages = [], []

    def opened(file="advice.html", width=1280, **settings):
        page = browser.new_page(viewport={"width": width, "height": 900}, **settings)
        address = (made[0] / file).as_uri()
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url == address or trouble.append(sent.url))
        page.goto(address)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert trouble == []


def picture(page):
    page.evaluate("new Promise(requestAnimationFrame)")
    return page.evaluate("document.querySelector('canvas').toDataURL()")


def test_the_slider_replays_the_run(visit, made):
    page, advice = visit(), made[1]
    expect(page.locator("#state")).to_contain_text("In round 1, 25 of 120 nodes forward")
    first = picture(page)
    page.locator("#slider").press("End")
    last = len(json.loads(advice.attrs["replay"])["rounds"]) - 1
    forwarding = int((advice.replay.values >> last & 1).sum())
    expect(page.locator("#state")).to_contain_text(f"In round 40, {forwarding} of 120 nodes")
    assert picture(page) != first
    page.locator("#slider").press("Home")
    assert picture(page) == first
    page.click("#play")
    expect(page.locator("#state")).not_to_contain_text("In round 1,")


def test_a_name_is_searched_and_shown_on_the_map(visit):
    page = visit()
    page.fill("#search", "MULLER")
    expect(page.locator(f"{ROWS} th")).to_have_text([ODD_NAMES[2]])
    page.fill("#search", "</script>")
    page.click(f"{ROWS} button")
    expect(page.locator("#picked bdi")).to_have_text(ODD_NAMES[0])
    page.click("canvas", position={"x": 5, "y": 5})
    expect(page.locator("#picked")).not_to_contain_text(ODD_NAMES[0])
    page.click("canvas")  # its middle, where the map was centred
    expect(page.locator("#picked bdi")).to_have_text(ODD_NAMES[0])
    page.fill("#search", "refuser")
    assert sorted(page.locator(f"{ROWS} th").all_inner_texts()) == ["campus-6", "quarry-5"]


def test_the_table_sorts_by_number(visit, made):
    page, advice = visit("bare.html"), made[1]
    page.click("#more")
    page.click("#more")
    for falling in (True, False):
        page.click("#nodes thead >> text=income")
        incomes = list(map(float, page.locator(f"{ROWS} td:last-child").all_inner_texts()))
        wanted = sorted(advice.income.values, reverse=falling)
        assert incomes == pytest.approx(wanted, rel=0.01, abs=0.01)


def test_the_map_zooms_and_moves(visit):
    page = visit()
    whole = picture(page)
    page.click("#zoom-in")
    near = picture(page)
    drag = {"source_position": {"x": 200, "y": 200}, "target_position": {"x": 300, "y": 250}}
    page.drag_and_drop("canvas", "canvas", **drag)
    assert len({whole, near, picture(page)}) == 3
    moved = picture(page)
    for is_hidden in ("true", "false"):  # as when a notebook's tab is left and opened again
        page.evaluate(f"document.querySelector('figure').hidden = {is_hidden}")
        picture(page), picture(page)
    assert picture(page) == moved
    page.click("#zoom-reset")
    assert picture(page) == whole


def test_nothing_is_wider_than_a_phone(visit):
    page = visit(width=390)
    overflows = "boxes => boxes.map(box => box.scrollWidth - box.clientWidth)"
    assert set(page.locator("html, .table").evaluate_all(overflows)) == {0}


def test_without_scripts_all_is_there_but_the_controls(visit):
    page = visit(java_script_enabled=False)
    expect(page.locator("#still")).to_be_visible()
    expect(page.locator(ROWS)).to_have_count(120)
    expect(page.locator("input:visible, button:visible")).to_have_count(0)


def test_the_page_works_in_a_notebooks_frame(visit):
    frame = visit("notebook.html").frame_locator("iframe")
    frame.locator("#search").fill("quarry-roof")
    expect(frame.locator(ROWS)).to_have_count(1)
