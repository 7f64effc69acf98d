"""A connection to the tests' own server that can be cut."""

import socket
import threading
from contextlib import suppress


class Relay:
    """While it `is_cut`, it closes every connection. While it `drops_answers`, the server hears and is not heard."""

    def __init__(self, server):
        self.server_port = server.port
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://localhost:{self.listener.getsockname()[1]}"
        self.is_cut = self.drops_answers = False
        self.sockets = []

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.cut()
        _close(self.listener)

    def cut(self):
        self.is_cut = True
        while self.sockets:
            _close(self.sockets.pop())

    def mend(self):
        self.is_cut = self.drops_answers = False

    def _accept(self):
        with suppress(OSError):
            while True:
                self._join(self.listener.accept()[0])

    def _join(self, browser):
        with suppress(OSError):
            if not self.is_cut:
                server = socket.create_connection(("127.0.0.1", self.server_port))
                self.sockets += [browser, server]
                threading.Thread(target=self._pass_on, args=(browser, server, False), daemon=True).start()
                threading.Thread(target=self._pass_on, args=(server, browser, True), daemon=True).start()
                return
        _close(browser)

    def _pass_on(self, source, target, is_answer):
        with suppress(OSError):
            while data := source.recv(65_536):
                if not (is_answer and self.drops_answers):
                    target.sendall(data)
        _close(target)


def _close(connection):
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
    connection.close()
