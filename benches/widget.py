"""How smoothly the widget of `explore` runs on 5,000 nodes, in Chromium under JupyterLab.

    python benches/widget.py

It needs what `make test-browser` needs.
"""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests/browser"))
from programs import Notebook, chromium, jupyterlab

_ROUNDS = 100
_START = """
import pgr_rs as pgr
network = pgr.H2(n=5400, keep="giant").generate(seed=1)
widget = pgr.explore(network, b=40, cooperators=network.degree >= 25, seed=1)
widget
"""
# A canvas paints later than it is told to. Reading a pixel makes it paint within the timing.
_TIME_FRAMES = """() => {
    const ask = requestAnimationFrame;
    const pen = document.querySelector(".pgr-map canvas").getContext("2d");
    window.times = [];
    window.requestAnimationFrame = (work) => ask(work.name !== "draw" ? work : () => {
        const start = performance.now();
        work();
        pen.getImageData(0, 0, 1, 1);
        times.push([start, performance.now() - start]);
    });
}"""


def _report(name: str, frames: list[list[float]]) -> None:
    costs = [cost for _, cost in frames]
    tenths = statistics.quantiles(costs, n=10)
    print(f"{name}: a frame takes {tenths[4]:.1f} ms, and nine in ten under {tenths[8]:.1f} ms")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        jupyterlab(Path(folder)) as address,
    ):
        notebook = Notebook(browser, address)
        page, widget = notebook.page, notebook.run(_START)
        print(widget.locator("[data-part=state]").inner_text())
        page.evaluate(_TIME_FRAMES)
        widget.get_by_text("Play").click()
        page.wait_for_function(f"times.length > {_ROUNDS}", polling=500)
        widget.get_by_text("Pause").click()
        frames = page.evaluate("times.splice(0)")
        _report("playing", frames)
        print(f"{1000 * _ROUNDS / (frames[_ROUNDS][0] - frames[0][0]):.1f} rounds a second, of 10")

        widget.get_by_label("Zoom in").click()
        widget.locator("canvas").hover()
        box = widget.locator("canvas").bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"], box["y"], steps=100)
        page.mouse.up()
        _report("dragging", page.evaluate("times.splice(0)"))


if __name__ == "__main__":
    main()
