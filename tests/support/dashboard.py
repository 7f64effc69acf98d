"""A dashboard server of the tests' own, and a planner's moves in it."""

import os
import socket
import subprocess
import sys
import time
from contextlib import suppress

from playwright.sync_api import expect

from wfp_core.resources import ROOT


class Server:
    def __init__(self, home, command=(sys.executable, "-m", "streamlit", "run", "app.py"), folder=ROOT):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.home, self.command, self.folder, self.url = home, command, folder, f"http://localhost:{self.port}"
        self.log = home.with_name(f"{home.name}.log")

    def __enter__(self):
        settings = {
            "WFP_PLANNER_HOME": self.home,
            "STREAMLIT_SERVER_PORT": self.port,
            "STREAMLIT_SERVER_HEADLESS": "true",
        }
        environment = os.environ | {name: str(value) for name, value in settings.items()}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.command, cwd=self.folder, env=environment, stdout=log, stderr=log)
        for _ in range(600):
            with suppress(OSError), socket.create_connection(("localhost", self.port)):
                return self
            time.sleep(0.1)
        self.process.kill()
        raise TimeoutError(self.log.read_text())

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        """With no chance to tidy up, as after a power cut."""
        self.__exit__()
        self.__enter__()


def settle(page):
    """Wait until the page has finished running, and shows no exception."""
    for _ in range(2):
        page.wait_for_timeout(250)
        page.wait_for_selector("[data-test-script-state=notRunning]")
    expect(page.get_by_test_id("stException")).to_have_count(0)


def visit(page, path):
    page.goto(path)
    page.get_by_test_id("stSidebar").get_by_text("Formulation", exact=True).wait_for(state="attached")
    settle(page)


def click(page, label):
    page.get_by_role("button", name=label).filter(visible=True).first.click()
    settle(page)


def pick(page, label):
    """A radio button, tab-like choice or checkbox."""
    page.get_by_text(label, exact=True).filter(visible=True).first.click()
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).filter(visible=True).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    box.blur()
    settle(page)


def shows(page, text):
    expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()


def charts(page):
    return page.locator(".js-plotly-plot")
