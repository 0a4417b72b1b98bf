"""Chromium, and a JupyterLab of our own on loopback with a notebook to type into."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
#: Seconds. Only a failure waits this long.
PATIENCE = 120
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    # Otherwise cells that are out of sight are not in the page.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "docmanager-extension/plugin": {"autosave": False},
}

expect.set_options(timeout=1000 * PATIENCE)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        known = (os.environ.get("CHROMIUM", ""), playwright.chromium.executable_path, *BROWSERS)
        program = next(filter(None, map(shutil.which, known)), None)
        assert program, "install Chromium, or name its program in the variable CHROMIUM"
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield playwright.chromium.launch(executable_path=program, args=[offline])


@contextmanager
def jupyterlab(folder):
    """Yields the address of an empty notebook. The user's own settings are not read or written."""
    for name, values in SETTINGS.items():
        file = folder / f"config/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    kernel = {"name": "python3", "display_name": "Python"}
    empty = {"cells": [], "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
    (folder / "test.ipynb").write_text(json.dumps(empty))
    token, log = secrets.token_hex(), folder / "server.log"
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    for part in ("config", "data", "runtime"):
        environment[f"JUPYTER_{part.upper()}_DIR"] = str(folder / part)
    environment |= {"IPYTHONDIR": str(folder / "ipython"), "JUPYTER_TOKEN": token}
    flags = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
    ]
    flags += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    with log.open("w") as output:
        command = [sys.executable, "-m", "jupyterlab", *flags]
        server = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while (port := _port(folder / "runtime")) is None:
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/lab/tree/test.ipynb?token={token}"
    finally:
        server.terminate()  # It then ends its kernels.
        server.wait(PATIENCE)


def _port(runtime):
    """The server writes this file once it listens."""
    try:
        return json.loads(next(runtime.glob("jpserver-*.json")).read_text())["port"]
    except (StopIteration, json.JSONDecodeError):
        return None


class Notebook:
    """The open notebook, and whatever its page has thrown or tried to pop up."""

    def __init__(self, browser, address):
        self.page, self.trouble = browser.new_page(viewport={"width": 1400, "height": 1000}), []
        self.page.set_default_timeout(1000 * PATIENCE)
        self.page.on("dialog", lambda box: (self.trouble.append(box.message), box.dismiss()))
        self.page.goto(address)
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
        )
        self.page.evaluate("jupyterapp.restored.then(() => {})")
        self.page.evaluate("window.notebook = jupyterapp.shell.currentWidget; null")
        # What JupyterLab throws while it starts is not ours.
        self.page.on("pageerror", lambda error: self.trouble.append(error.stack))

    def run(self, code, fails=False):
        """Runs the code in a new last cell, and returns that cell's outputs."""
        index = self.page.evaluate(
            """async (source) => {
                const cells = notebook.content, index = cells.widgets.length;
                cells.model.sharedModel.addCell({ cell_type: "code", source });
                cells.activeCellIndex = index;
                await jupyterapp.commands.execute("notebook:run-cell");
                return index;
            }""",
            code,
        )
        outputs = self.page.locator(".jp-Notebook .jp-Cell").nth(index).locator(".jp-OutputArea")
        errors = [each for each in self.saved_outputs() if each["output_type"] == "error"]
        assert bool(errors) == fails, errors
        return outputs.first

    def saved_outputs(self):
        """Those of the last cell, as the notebook's file would hold them."""
        return self.page.evaluate("notebook.content.widgets.at(-1).model.outputs.toJSON()")

    def value(self, expression):
        """What Python gives for the expression, by way of JSON."""
        self.run(f"import json; print(json.dumps({expression}))")
        return json.loads("".join("".join(each["text"]) for each in self.saved_outputs()))

    def clear(self):
        self.page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")

    def set_theme(self, name):
        theme = f"JupyterLab {name}"
        self.page.evaluate(
            "theme => jupyterapp.commands.execute('apputils:change-theme', { theme })", theme
        )
        expect(self.page.locator("body")).to_have_attribute("data-jp-theme-name", theme)
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)
