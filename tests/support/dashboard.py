"""A dashboard server of the tests' own, and a planner's moves in it."""

import http.client
import os
import socket
import subprocess
import sys
import time
from contextlib import suppress

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from wfp_core.files.library.store import Library
from wfp_core.resources import ROOT


class Server:
    def __init__(self, home, command=(sys.executable, "-m", "streamlit", "run", "app.py"), folder=ROOT):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.home, self.command, self.folder, self.url = home, command, folder, f"http://localhost:{self.port}"
        self.log = home.with_name(f"{home.name}.log")
        self.library = Library(home / "library.sqlite3")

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


def handshake(server, host):
    """The status with which the tests' own server answers a request for a session under this Host header."""
    connection = http.client.HTTPConnection("localhost", server.port)
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    key = {"Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==", "Sec-WebSocket-Protocol": "streamlit"}
    connection.request("GET", "/_stcore/stream", headers={"Host": host, **upgrade, **key})
    return connection.getresponse().status


def settle(page):
    """Wait until the page has finished running, and shows no exception."""
    for _ in range(2):
        page.wait_for_timeout(250)
        page.wait_for_selector("body:not(.holding-a-click) [data-test-script-state=notRunning]")
    expect(page.get_by_test_id("stException")).to_have_count(0)


def visit(page, path):
    page.goto(path)
    page.get_by_test_id("stSidebar").get_by_text("Formulation", exact=True).first.wait_for(state="attached")
    settle(page)


def menu_link(page, section, title):
    page.get_by_test_id("stHeader").get_by_text(section, exact=True).filter(visible=True).first.click()
    link = page.get_by_role("menuitem", name=title).filter(visible=True).first
    link.wait_for()
    return link


def click(page, label):
    page.get_by_role("button", name=label).filter(visible=True).first.click()
    settle(page)


def pick(page, label):
    """A radio button, tab-like choice or checkbox."""
    page.get_by_text(label, exact=True).filter(visible=True).first.click()
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).filter(visible=True).first
    box.scroll_into_view_if_needed()
    page.wait_for_timeout(500)  # scrolling closes an open list
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    box.blur()
    settle(page)


def enter(page, label, text):
    field = page.get_by_role("textbox", name=label)
    field.fill(text)
    field.press("Enter")
    settle(page)


def shows(page, text):
    expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()


def messages_to(page):
    """A list that fills with what the server sends the page from its next load on."""
    messages = []

    def keep(frame):
        messages.append(ForwardMsg.FromString(frame))

    page.on("websocket", lambda connection: connection.on("framereceived", keep))
    return messages


def charts(page):
    return page.locator(".js-plotly-plot")


def upload(page, *files):
    visit(page, "/import")
    page.locator("input[type=file]").set_input_files(files)
    shows(page, "How each sheet was read")
    settle(page)


def open_table(page, group, table):
    pick(page, group)
    pick(page, table)


def grid(page):
    return page.frame_locator(".st-key-grid iframe")


def cell(page, row, column):
    """Counted from 0, as the grid now shows them."""
    return grid(page).locator(f'[row-index="{row}"] [col-id="c{column}"]')


def press(page, keys):
    """With \\t for Tab and \\n for Enter, and no pause for the server to catch up."""
    for key in keys:
        page.keyboard.press({"\t": "Tab", "\n": "Enter"}.get(key, key), delay=15)


def saved(page):
    """Wait until the browser holds no edit."""
    page.wait_for_selector("body:not([data-unsaved]) #unsaved", state="attached")
    settle(page)


def answered(page):
    """Wait until each edit is stored, or has raised a question."""
    page.wait_for_function("!plannerOutbox.isSending()")
    settle(page)


def type_cells(page, row, column, keys):
    page.bring_to_front()
    cell(page, row, column).click()
    press(page, keys)
    answered(page)


def paste(page, row, column, text):
    page.bring_to_front()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell(page, row, column).click()
    page.keyboard.press("Control+v")
    answered(page)


def stored(server, scenario):
    """Put a scenario in the server's library. Returns the query that opens it."""
    return f"?scenario={server.library.create(scenario, 'Test').id}"


def latest(server):
    return server.library.read(server.library.heads()[0])
