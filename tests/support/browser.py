"""A real server and a real Chromium, for the browser tests and the benchmarks."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from core.datafiles import ROOT

ADDRESSES = {"link": "punkt_zu_punkt", "broadcast": "rundfunk", "height": "wirksame_hoehe"}
PATIENCE_MS = 60_000
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--enable-unsafe-swiftshader",
]

expect.set_options(timeout=PATIENCE_MS)


def chromium_path():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome", "msedge")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def listening(command, port, **options):
    """Run a server until the block ends. Waiting only connects, so the first request is the caller's."""
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stdout=log, stderr=log, **options) as process:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0 or process.poll() is not None:
                        break
                time.sleep(0.1)
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()
            log.seek(0)
            output = log.read().decode(errors="replace")
            assert "Traceback" not in output, output


@contextmanager
def dashboard(*options, command=(sys.executable, "-m", "core"), folder=ROOT, port=None, **settings):
    """Settings are FUNKPLANER_ variables without the prefix. The process has the server's `url`."""
    port = port or free_port()
    with tempfile.TemporaryDirectory() as cache:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("FUNKPLANER_")}
        environment |= {
            f"FUNKPLANER_{name}": str(v) for name, v in ({"CACHE": cache, "DOWNLOADS": "off"} | settings).items()
        }
        arguments = [*command, "start", "--no-browser", "--port", str(port), *options]
        with listening(arguments, port, cwd=folder, env=environment) as process:
            process.url = f"http://localhost:{port}"
            yield process


class Tab:
    """A page in a browser profile of its own. Requests to other hosts are aborted and noted in `faults`."""

    def __init__(self, browser, url, *, width=1366, height=768, **options):
        self.faults = []
        self.context = browser.new_context(viewport={"width": width, "height": height}, locale="de-AT", **options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.route(re.compile(r"^https?://(?!(localhost|127\.0\.0\.1)[:/])"), self._abort)
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.page = self.context.new_page()
        self.page.goto(url)

    def _abort(self, route):
        self.faults.append(route.request.url)
        route.abort()

    def close(self):
        if self.page.is_closed():
            return
        self.faults += self.page.get_by_test_id("stException").all_inner_texts()
        self.context.close()

    @property
    def figures(self):
        return self.page.locator(".fp-figure b")

    @property
    def map(self):
        return self.page.frame_locator("iframe")

    def on_map(self, expression):
        return self.map.locator("body").evaluate(f"() => {expression}")

    def settle(self):
        self.page.wait_for_timeout(250)
        self.page.wait_for_selector('[data-test-script-state="notRunning"]')

    def ready(self):
        """Wait for answer, chart and map; returns the figures."""
        expect(self.figures).to_have_count(4)
        expect(self.page.locator(".js-plotly-plot .scatterlayer path").first).to_be_attached()
        expect(self.page.locator("iframe")).to_have_count(1)  # the last view's map stays until the run ends
        expect(self.map.locator(".fp-pin").first).to_be_visible()
        self.settle()
        return self.figures.all_inner_texts()

    def sees_relief(self):
        self.page.wait_for_function(
            """() => {
              const map = document.querySelector('iframe').contentDocument;
              const images = [...map.querySelectorAll('.leaflet-relief-pane img')];
              return images.length && images.every(image => image.naturalWidth);
            }"""
        )

    def field(self, key):
        return self.page.locator(f".st-key-{key} input")

    def type(self, key, text):
        self.field(key).fill(text)
        self.field(key).press("Enter")
        self.settle()

    def choose(self, key, option, *, search=False):
        self.field(key).click()
        if search:
            self.field(key).fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        self.settle()

    def unfold(self, title):
        self.page.locator("summary", has_text=title).first.click()
        self.page.wait_for_timeout(600)  # it slides open
        self.settle()

    def upload(self, label, name, content):
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text=label).first
        uploader.locator("input[type=file]").set_input_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        )
        self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).first.click()
        return Path(started.value.path()).read_bytes()

    def drag(self, handle, right_px, down_px):
        box = self.map.locator(f".fp-handle-{handle}").bounding_box()
        x, y = box["x"] + 12, box["y"] + 12
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right_px, y + down_px, steps=4)
        self.page.mouse.up()

    def share_link(self):
        self.click("Link teilen")
        url = self.page.locator(".st-key-share_link code").inner_text()
        self.page.keyboard.press("Escape")
        return url

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()
