"""Slack, What If, Optimise and the suggestions, in the real window."""

import os
import re
import subprocess
from xml.etree import ElementTree

from gui import main, test

RIVALS = "tests/advice/rivals.xml"


def show(app, action, title):
    app.action(action)
    app.activate(f"^{title}$")


def saved_priorities(app, path, wanted):
    app.key("ctrl+s")
    app.wait(lambda: [task.get("priority") for task in ElementTree.parse(path).iter("task")] == wanted, "the file")


@test
def slack(s):
    app = s.open(s.copy(RIVALS))
    show(app, "win.list-slack", "Slack")
    app.find("Slow › Log")
    app.find("−2 ms")
    app.find(re.compile("^“Fast” is not proved as things are"))
    app.key("Escape")
    app.wait(lambda: not app.windows("^Slack$"), "the dialog to close")


@test
def what_if(s):
    app = s.open(s.copy(RIVALS))
    app.select("Log")
    show(app, "win.what-if", "What If")
    app.find(re.compile("^Every deadline is proved at the values tried from 0 ms to 3 ms"))
    app.key("alt+f", "ctrl+a")
    app.type("99")
    app.find("The range must end after it starts.")
    app.key("ctrl+a")
    app.type("2")
    app.find(re.compile("from 2 ms to 3 ms"))
    app.key("ctrl+e")
    app.activate("^Export Picture$")
    app.press("Save…")
    picture = s.folder / "plot.svg"
    app.choose_file("Save the Picture", picture)
    app.wait(picture.exists, "the picture")
    assert "WCET of “Log” (ms)" in ElementTree.parse(picture).getroot().itertext()


@test
def optimise_and_undo(s):
    path = s.copy(RIVALS)
    app = s.open(path)
    show(app, "win.optimize", "Optimise")
    app.key("Return")
    app.find("With 1 change, every deadline is proved.")
    app.find("7 ms, misses")
    app.key("Return")
    app.activate()
    saved_priorities(app, path, ["1", "0"])
    app.key("ctrl+z")
    saved_priorities(app, path, ["1", "2"])


@test
def optimise_identifiers(s):
    path = s.copy("tests/advice/frames.xml")
    app = s.open(path)
    show(app, "win.optimize", "Optimise")
    app.key("Return")
    app.find("0xFF")
    app.key("Return")
    app.activate()
    app.key("ctrl+s")
    app.wait(lambda: int(ElementTree.parse(path).find(".//task[@name='Brake']").get("id"), 16) == 0xFF, "the file")


@test
def cancel_optimising(s):
    path = s.folder / "large.xml"
    subprocess.run([os.environ["SL_CLI"], "generate", "--tasks=120", "-o", path], check=True)
    app = s.open(path)
    show(app, "win.optimize", "Optimise")
    app.key("Return")
    app.find("Optimising")
    app.key("alt+c")
    app.find("Start")
    app.key("Return", "Escape")
    app.wait(lambda: not app.windows("^Optimise$"), "the dialog to close")


@test
def suggestions(s):
    path = s.copy(RIVALS)
    app = s.open(path)
    app.find("Any one of these changes proves “Fast”:")
    app.press("Apply: Shorten the WCET of “Log” from 5 ms to 3 ms")
    app.find(re.compile("Fast: Meets"))
    app.key("ctrl+z")
    app.press(re.compile("^Apply: (Raise|Lower)"))
    app.find(re.compile("Fast: Meets. Bound 2 ms"))


main()
