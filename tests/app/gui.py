"""Drives the real window with pointer and keyboard, and reads it as a screen reader would.

A test file marks its functions with @test, and ends with main(). It runs inside gui-drive.sh, and
prints TAP. Each function gets a Session, with a folder and settings of its own. Arguments choose
tests by name. With SL_SCREENSHOTS set to a folder, a failure leaves a picture of the screen there.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

import accessible
from gi.repository import GLib

SOURCE = Path(os.environ["SL_SOURCE_DIR"])
PROGRAM = os.environ.get("SL_PROGRAM", os.path.join(os.environ["SL_BUILD_DIR"], "src", "app", "slackline"))
TIMEOUT = int(os.environ.get("SL_GUI_TIMEOUT", "60"))

_tests = []


def xdotool(*arguments):
    return subprocess.run(["xdotool", *map(str, arguments)], capture_output=True, text=True).stdout.strip()


def screenshot(path):
    subprocess.run(["import", "-window", "root", str(path)], check=True)


def _matches(wanted, text):
    return wanted.search(text) if isinstance(wanted, re.Pattern) else wanted == text


class App:
    """One running program. A name is a whole string, or a compiled pattern that is searched for."""

    def __init__(self, arguments, environment, folder, preexec):
        self.used_chooser = False
        self.log = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen(
            [PROGRAM, *map(str, arguments)], env=environment, cwd=folder, stdout=self.log, stderr=self.log,
            preexec_fn=preexec
        )

    def output(self):
        self.log.seek(0)
        return self.log.read()

    def wait(self, condition, what="a condition"):
        """Returns the first true value of the condition."""
        deadline = time.monotonic() + TIMEOUT
        while True:
            try:
                value = condition()
            except (GLib.Error, LookupError):  # a widget went away while it was read
                value = None
            if value:
                return value
            assert self.process.poll() is None, f"the program ended with {self.process.returncode}"
            assert time.monotonic() < deadline, f"timed out waiting for {what}"
            time.sleep(0.05)

    # Reading

    def nodes(self, within=None):
        root = within or accessible.application(self.process.pid)
        return iter(root.tree() if root else [])

    def lookup(self, name, role=None, within=None):
        for node in self.nodes(within):
            if not _matches(name, node.name):
                continue
            if role is None or role == node.role:
                return node
            # GTK 4.8 garbles the name of a button that has a mnemonic, but not that of its label.
            if role == "push button" and node.role == "label" and node.parent.role == role:
                return node.parent
        return None

    def find(self, name, role=None, within=None):
        return self.wait(lambda: self.lookup(name, role, within), repr(name))

    def gone(self, name, role=None):
        self.wait(lambda: self.lookup(name, role) is None, f"the end of {name!r}")

    def text(self, name):
        return self.find(name, "text").text

    def expect_text(self, name, text):
        self.wait(lambda: self.text(name) == text, f"{text!r} in {name!r}")

    def dump(self):
        return "\n".join(f"{node.role}: {node.name}" for node in self.nodes() if node.name)

    # Windows

    def windows(self, title):
        """The X ids of the visible windows whose title matches an extended regular expression."""
        return xdotool("search", "--all", "--onlyvisible", "--pid", self.process.pid, "--name", title).split()

    def activate(self, title="Slackline$"):
        window = self.wait(lambda: self.windows(title), f"the window {title!r}")[-1]
        self.wait(lambda: xdotool("windowactivate", window, "getactivewindow") == window, "the focus")
        return window

    def choose_file(self, title, path):
        """Answers the file chooser with that title."""
        self.used_chooser = True
        self.activate(title)
        self.key("ctrl+l" if title.startswith("Open") else "ctrl+a")
        self.type(str(path))

        # The chooser ignores the key while it is still looking at the folder. But a key that is repeated too
        # soon answers the next dialog, so the time is counted in answers from the program.
        def accept():
            if xdotool("getactivewindow") in self.windows(title):
                self.key("Return")
            for _ in range(30):
                if not self.windows(title):
                    return True
                list(accessible.application(self.process.pid))
                time.sleep(0.05)
            return False

        self.wait(accept, f"{title!r} to close")

    # Acting

    def key(self, *keys):
        xdotool("key", "--delay", 20, *keys)

    def type(self, text):
        xdotool("type", "--delay", 12, "--", text.replace("\n", "\r"))

    def press(self, name, role="push button", within=None):
        """Activates a button through its accessible action."""
        self.wait(lambda: self.find(name, role, within).do_action(), f"{name!r} to respond")

    def action(self, name):
        """Activates an action of the first window that offers it, such as "win.export-csv"."""

        def activate():
            for frame in next(self.nodes(), []):
                for index, each in enumerate(frame.actions()):
                    if each == name:
                        return frame.do_action(index)
            return False

        self.wait(activate, name)

    def click(self, x, y, button=1, count=1):
        """At a position in the active window."""
        window = xdotool("getactivewindow")
        xdotool("mousemove", "--window", window, x, y, "click", "--repeat", count, "--delay", 40, button)

    def select(self, name):
        """Selects a task, a graph or a PE through the search bar."""
        self.key("ctrl+f")
        self.type(name)
        self.key("Escape")
        self.expect_text("Name", name)

    def fill(self, mnemonic, text):
        """Types into the inspector's field with that mnemonic, such as "w" for the WCET."""
        self.key(f"alt+{mnemonic}", "ctrl+a")
        self.type(text)
        self.key("Return")

    # Ending

    def ended(self):
        """Waits for the program to end, and checks that it did so cleanly."""
        status = self.process.wait(TIMEOUT)
        assert status == 0 or self._only_the_toolkit_leaked(), f"the program ended with {status}"

    def _only_the_toolkit_leaked(self):
        """GTK's file chooser leaks, and GLib drops its first table of quarks when it outgrows it.

        Neither can be suppressed by name, because the leak checker's quick stack traces end in GLib.
        So a run with a file chooser is checked for all that the sanitizers find, except leaks.
        """
        summaries = re.findall(r"^SUMMARY: \w+: (.*)", self.output(), re.MULTILINE)
        leak = r"\d+ byte\(s\) leaked in .*" if self.used_chooser else r"16384 byte\(s\) leaked in 1 alloc.*"
        return len(summaries) == 1 and re.fullmatch(leak, summaries[0])

    def quit(self):
        """Asks nothing: unsaved changes go into a draft."""
        self.process.send_signal(signal.SIGTERM)
        self.ended()

    def crash(self):
        self.process.kill()
        self.process.wait()


class Session:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.apps = []
        self.environment = dict(
            os.environ,
            G_DEBUG="fatal-criticals,gc-friendly",
            G_SLICE="always-malloc",
            GDK_DEBUG="gl-disable",
            GSETTINGS_BACKEND="keyfile",
            XDG_CONFIG_HOME=str(self.folder / "config"),
            XDG_DATA_HOME=str(self.folder / "data"),
            XDG_STATE_HOME=str(self.folder / "state"),
        )
        (self.folder / "config").mkdir()
        (self.folder / "data").mkdir()
        (self.folder / "config" / "gtk-4.0").symlink_to(Path.home() / ".config" / "gtk-4.0")

    def write(self, name, text):
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def copy(self, source):
        """A private copy of a file of the source tree, such as "tests/cases/paper-base.xml"."""
        return self.write(Path(source).name, (SOURCE / source).read_text(encoding="utf-8"))

    def start(self, *arguments, title="Slackline$", preexec=None):
        """Starts the program, and activates its window once it has that title."""
        app = App(arguments, self.environment, self.folder, preexec)
        self.apps.append(app)
        app.activate(title)
        return app

    def open(self, path, **options):
        return self.start(path, title=re.escape(path.name), **options)


def test(function):
    _tests.append(function)
    return function


def _run(function):
    with tempfile.TemporaryDirectory() as folder:
        session = Session(folder)
        try:
            function(session)
            for app in session.apps:
                if app.process.returncode is None:
                    app.quit()
            return None
        except Exception:
            if "SL_SCREENSHOTS" in os.environ:
                screenshot(Path(os.environ["SL_SCREENSHOTS"], function.__name__ + ".png"))
            return traceback.format_exc() + "".join(app.output() for app in session.apps)
        finally:
            for app in session.apps:
                app.crash()


def main():
    chosen = [function for function in _tests if len(sys.argv) == 1 or function.__name__ in sys.argv]
    failed = False
    print(f"1..{len(chosen)}", flush=True)
    for number, function in enumerate(chosen, 1):
        failure = _run(function)
        failed = failed or failure is not None
        for line in (failure or "").splitlines():
            print("#", line)
        print("not ok" if failure else "ok", number, function.__name__, flush=True)
    sys.exit(failed)
