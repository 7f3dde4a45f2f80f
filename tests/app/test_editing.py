"""The inspector, the results and the problems, with the faults that other editors are known for."""

import re
import xml.etree.ElementTree as ET

from gui import main, test

SYSTEM = "tests/app/system.xml"


def save(app, path):
    app.key("ctrl+s")
    app.wait(lambda: app.windows("^" + re.escape(path.name)), "the save")
    return ET.parse(path).getroot()


@test
def typing_times(session):
    path = session.copy(SYSTEM)
    app = session.open(path)
    app.find("Brake: Meets. Bound 3 ms of 5 ms. Longest seen 3 ms.")
    app.select("Read")
    app.fill("w", "1,5ms")
    app.expect_text("WCET", "1.5 ms")
    app.find(re.compile("^Brake: Meets. Bound 4 ms"))

    # A wrong value is explained at its field, and Escape keeps nothing of it.
    app.fill("w", "0.1")
    app.find("The WCET cannot be below the BCET of 200 µs.")
    app.key("Escape")
    app.expect_text("WCET", "1.5 ms")
    app.key("ctrl+a")
    app.type("999")
    app.key("Escape", "Tab")
    app.expect_text("WCET", "1.5 ms")

    # A finer value is never rounded.
    app.fill("w", "500.25 us")
    app.press("Change the Unit to Nanoseconds")
    app.expect_text("WCET", "500.25 µs")

    # Saving takes in what is still being typed.
    app.key("alt+p", "ctrl+a")
    app.type("42")
    root = save(app, path)
    read = root.find("graph/task[@name='Read']")
    assert (root.get("unit"), read.get("wcet"), read.get("priority")) == ("ns", "500250", "42")

    app.key("ctrl+z", "ctrl+z")
    app.expect_text("WCET", "1.5 ms")
    app.expect_text("Priority", "3")


@test
def graphs_keep_their_names_and_deadlines(session):
    path = session.copy(SYSTEM)
    app = session.open(path)
    app.select("Brake")

    app.fill("n", "Health")
    app.find(re.compile("already.*“Health”|“Health”.*already"), "label")
    app.fill("n", '<b>&"Stop')
    app.find(re.compile('^<b>&"Stop: Meets'))
    app.find(re.compile("^Health: Meets"))

    app.fill("d", "2.999")
    app.find(re.compile('^<b>&"Stop: Misses'))
    app.find("1 graph misses a deadline")
    app.fill("d", "3 ms")
    app.find("Every deadline is proved")

    save(app, path)
    app.quit()
    session.open(path).find(re.compile('^<b>&"Stop: Meets. Bound 3 ms of 3 ms'))


@test
def deleting_a_processor_leaves_a_sound_model(session):
    path = session.copy(SYSTEM)
    app = session.open(path)
    app.select("Pedal ECU")
    app.find("Platform canvas")
    app.key("Delete")
    app.find("The system cannot be analysed yet")
    app.find(re.compile("^Brake: Out of date"))
    assert save(app, path).find("graph/task[@name='Read']").get("pe") is None
    app.quit()

    app = session.open(path)
    app.key("F4")
    row = app.find(re.compile("Read"), "list item")
    app.press(re.compile("Map|Assign"), within=row)
    app.find(re.compile("^Brake: Meets"))


@test
def a_frame_time_follows_from_its_payload(session):
    app = session.open(session.copy(SYSTEM))
    app.select("CAN")
    app.fill("b", "500k")
    app.expect_text("Bit rate", "500 kbit/s")
    app.select("Demand")
    app.fill("l", "8")
    app.expect_text("WCET", "270 µs")
    app.find(re.compile(r"^Brake: Meets. Bound 2\.97 ms"))


@test
def keys_work_after_a_submenu(session):
    app = session.open(session.copy(SYSTEM))
    app.find(re.compile("^Brake: Meets"))

    app.key("F10")
    app.press("Style", "menu item")
    app.press("Dark", None)
    app.gone("Dark")
    app.select("Read")

    app.key("F10")
    app.press("Analysis", "menu item")
    app.press("Slack…", None)
    app.activate("^Slack$")
    app.key("Escape")
    app.wait(lambda: not app.windows("^Slack$"), "the dialog to close")
    app.activate()
    app.select("Apply")


main()
