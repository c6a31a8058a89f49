"""Does to a window what a file manager and a window manager would: drops files on it, and presses its close button."""

import ctypes
import subprocess
import time
from contextlib import contextmanager
from ctypes import c_char_p, c_int, c_long, c_ulong, c_void_p
from pathlib import Path

from driver import PATIENCE

SELECTION_REQUEST, SELECTION_NOTIFY, CLIENT_MESSAGE = 30, 31, 33
Event = c_long * 24  # an XEvent, in which each field that is used here starts on a long

X = ctypes.CDLL("libX11.so.6")
X.XOpenDisplay.restype = c_void_p
for function in (X.XInternAtom, X.XDefaultRootWindow, X.XCreateSimpleWindow):
    function.restype = c_ulong


def search(window, *command):
    words = ["xdotool", "search", "--classname", "elastune", *command]
    return subprocess.check_output(words, env=window.environment, text=True).strip()


def title_bar(window):
    return search(window, "getwindowname")


class Connection:
    def __init__(self, window):
        self.display = c_void_p(X.XOpenDisplay(window.environment["DISPLAY"].encode()))
        self.target = int(search(window))

    def atom(self, name):
        return X.XInternAtom(self.display, name.encode(), 0)

    def send(self, kind, *fields):
        X.XSendEvent(self.display, c_ulong(self.target), 0, c_long(0), Event(kind, 0, 0, 0, *fields))
        X.XSync(self.display, 0)

    def message(self, name, *data):
        self.send(CLIENT_MESSAGE, self.target, self.atom(name), 32, *data)

    def receive(self, kind):
        event, deadline = Event(), time.monotonic() + PATIENCE
        while not X.XCheckTypedEvent(self.display, c_int(kind), event):
            assert time.monotonic() < deadline, "the window did not answer"
            time.sleep(0.02)
        return event


@contextmanager
def connected(window):
    connection = Connection(window)
    try:
        yield connection
    finally:
        X.XCloseDisplay(connection.display)


def press_close_button(window):
    with connected(window) as x:
        x.message("WM_PROTOCOLS", x.atom("WM_DELETE_WINDOW"))


def drop(window, *files):
    """By the XDND protocol, version 5."""
    uris = "".join(Path(file).as_uri() + "\r\n" for file in files).encode()
    with connected(window) as x:
        root, none = c_ulong(X.XDefaultRootWindow(x.display)), c_ulong(0)
        source = X.XCreateSimpleWindow(x.display, root, 0, 0, 1, 1, 0, none, none)
        X.XSetSelectionOwner(x.display, c_ulong(x.atom("XdndSelection")), c_ulong(source), none)
        x.message("XdndEnter", source, 5 << 24, x.atom("text/uri-list"))
        x.message("XdndDrop", source)
        requestor, selection, kind, name, when = x.receive(SELECTION_REQUEST)[5:10]
        X.XChangeProperty(x.display, *map(c_ulong, (requestor, name, kind)), 8, 0, c_char_p(uris), len(uris))
        x.send(SELECTION_NOTIFY, requestor, selection, kind, name, when)
        x.receive(CLIENT_MESSAGE)  # XdndFinished
