"""The widget and the displays in a real JupyterLab. `make test-browser` runs it."""

import pytest
from playwright.sync_api import expect
from programs import Notebook, jupyterlab

import pgr_rs as pgr

HUB = "<img src=x onerror=alert(1)> $x$"
# A star whose hub is in the middle of the picture, and whose leaf "e" is at its right edge.
STAR = f"""
import numpy as np, pgr_rs as pgr
star = pgr.Network([(0, leaf) for leaf in range(1, 5)], r=[0, 5, 5, 5, 5],
                   theta=np.pi / 2 * np.array([0, 0, 1, 2, 3]), labels=[{HUB!r}, *"enws"])
model = pgr.H2(n=1000, calibrate=True)
network = model.generate(seed=1)
"""


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as address:
        notebook = Notebook(browser, address)
        notebook.run(STAR)
        yield notebook
        notebook.page.close()


@pytest.fixture
def notebook(opened):
    """The test fails if the page throws an error or opens a dialog."""
    yield opened
    opened.clear()
    trouble, opened.trouble[:] = list(opened.trouble), []
    assert trouble == []


def explore(notebook, arguments):
    """The widget, and the line in which it tells its state."""
    widget = notebook.run(f"widget = pgr.explore({arguments}, seed=1); widget")
    state = widget.locator("[data-part=state]")
    expect(state).to_contain_text("Round 0:")
    return widget, state


def press(widget, name):
    widget.get_by_role("button", name=name, exact=True).click()


def wait_for_colour(widget, test):
    """Until the map's middle pixel, as r, g and b, passes the test."""
    widget.page.wait_for_function(
        f"""(canvas) => {{
            const middle = [canvas.width / 2, canvas.height / 2];
            const [r, g, b] = canvas.getContext("2d").getImageData(...middle, 1, 1).data;
            return {test};
        }}""",
        arg=widget.locator("canvas").element_handle(),
    )


def test_click_a_node_step_and_read_the_state_in_python(notebook):
    widget, state = explore(notebook, "star, b=30, rules=pgr.Rules(commitment=9)")
    wait_for_colour(widget, "r > 100 && b - r < 50")
    widget.locator("canvas").click()
    expect(state).to_contain_text("Round 0: 1 of 5 nodes cooperate")
    wait_for_colour(widget, "b - r > 150")
    widget.locator("canvas").hover()
    expect(widget.locator("[data-part=hint]")).to_have_text(f"Node {HUB} has 4 links.")
    press(widget, "Step")
    expect(state).to_contain_text("Round 1:")
    read = "[widget.game.round, list(widget.recruits), widget.game.cooperators.tolist()]"
    t, recruits, cooperators = notebook.value(read)
    assert (t, recruits, cooperators[0]) == (1, [HUB], True)
    expect(state).to_contain_text(f"Round 1: {sum(cooperators)} of 5")
    widget.locator("canvas").click()
    wait_for_colour(widget, "b - r < 50")
    assert notebook.value("list(widget.recruits)") == []


def test_play_pause_and_restart(notebook):
    widget, state = explore(notebook, "network, b=25, cooperators=network.degree >= 30")
    first = state.inner_text()
    press(widget, "Play")
    notebook.page.wait_for_function(
        "state => parseInt(state.textContent.slice(6)) >= 8", arg=state.element_handle()
    )
    press(widget, "Pause")
    # Requests are answered in order, so with this answer the last round has come too.
    field = widget.get_by_label("Reward, as a number")
    field.fill("-1")
    field.press("Enter")
    expect(widget.get_by_role("status")).to_contain_text("b must")
    expect(field).to_have_value("25")
    success = notebook.value("widget.history.success.values.tolist()")
    expect(state).to_contain_text(f"Round {len(success) - 1:,}:")
    network = pgr.H2(n=1000, calibrate=True).generate(seed=1)
    run = pgr.simulate(network, b=25, cooperators=network.degree >= 30, rounds=len(success), seed=1)
    assert success == run.success.values[0].tolist()
    assert widget.locator("[data-part=chart] path.pgr-success").get_attribute("d").count("L") >= 8
    press(widget, "Restart")
    expect(state).to_have_text(first)


def test_the_reward_moves_both_ways(notebook):
    widget, state = explore(notebook, "star, b=20")
    widget.get_by_role("slider").press("ArrowRight")
    press(widget, "Step")
    expect(state).to_contain_text("Round 1:")
    assert notebook.value("widget.b") == 20.5
    notebook.run("widget.b = 300")
    expect(widget.get_by_role("slider")).to_have_value("300")
    expect(widget.get_by_label("Reward, as a number")).to_have_value("300")


def test_a_refuser_says_why_it_stays_out_and_other_rules_redraw_the_map(notebook):
    widget, state = explore(notebook, f"star, b=20, rules=pgr.Rules(refusers={{{HUB!r}}})")
    widget.locator("canvas").click()
    expect(widget.get_by_role("status")).to_contain_text(f"{HUB} is a refuser")
    expect(widget.locator("[data-part=legend]")).to_contain_text("refuser")
    notebook.run("widget.game.rules = pgr.Rules(); widget.refresh()")
    expect(widget.locator("[data-part=legend]")).not_to_contain_text("refuser")
    widget.locator("canvas").click()
    expect(state).to_contain_text("1 of 5 nodes cooperate")


def test_the_map_follows_the_theme(notebook):
    rules = f"pgr.Rules(demand='gateways', gateways={{{HUB!r}}})"
    widget, _ = explore(notebook, f"star, b=20, rules={rules}")
    # The top right corner of the gateway's square, where no link passes.
    corner = """([canvas, isLight]) => {
        const out = (9 * canvas.width) / canvas.clientWidth, middle = canvas.width / 2;
        const pen = canvas.getContext("2d");
        const [r, , , a] = pen.getImageData(middle + out, middle - out, 1, 1).data;
        return a > 100 && (r > 128) === isLight;
    }"""
    for theme in ("Dark", "Light"):
        notebook.set_theme(theme)
        canvas = widget.locator("canvas").element_handle()
        notebook.page.wait_for_function(corner, arg=[canvas, theme == "Dark"])


def test_two_views_of_a_widget_show_the_same_game(notebook):
    first, _ = explore(notebook, "star, b=20")
    press(first, "Step")
    second = notebook.run("widget")
    expect(second.locator("[data-part=state]")).to_contain_text("Round 1:")
    press(second, "Step")
    expect(first.locator("[data-part=state]")).to_contain_text("Round 2:")


def test_advice_shows_a_bar_and_names_that_stay_text(notebook):
    shown = notebook.run(
        "from IPython.display import HTML\n"
        "display(pgr.recruit(star, b=30, rounds=20, seed=1, progress=True), HTML('$y$'))"
    )
    # Once this formula is typeset, the name before it has had its turn.
    expect(shown.locator("mjx-container")).not_to_have_count(0)
    expect(shown.locator("table").first).to_contain_text(HUB)
    expect(shown.locator("progress")).to_have_js_property("position", 1)
    assert {each["output_type"] for each in notebook.saved_outputs()} == {"display_data"}


def test_a_figure_of_two_panels_is_shown_once(notebook):
    notebook.run(
        "grid = pgr.sweep(star, b=9, c0=0.6, placement=['random', 'hubs'], progress=False)\n"
        "pgr.plot.phase_diagram(grid)"
    )
    assert sum("image/png" in each.get("data", ()) for each in notebook.saved_outputs()) == 1
