"""Format 2 in the inspector and the table, and finding one's way in the results."""

import re
import xml.etree.ElementTree as ET

from gui import main, test, xdotool

SYSTEM = "tests/app/system.xml"


def save(app, path):
    app.key("ctrl+s")
    app.wait(lambda: app.windows("^" + re.escape(path.name)), "the save")
    return ET.parse(path).getroot()


def results(app):
    """The names of the rows, in their order."""
    found = (re.match(r"(.*): (Meets|Misses|Unproven|Overloaded)\.", node.name) for node in app.nodes(app.find("Results")))
    return list(dict.fromkeys(match[1] for match in found if match))


def write_bus(session):
    """Six frames, of which the fourth and the last are late."""
    frames = "".join(
        f'<graph name="F{n}" period="10000" deadline="{deadline}"><task name="F{n}" pe="CAN" id="0x1A{n}" payload="8"'
        f' description="{"Wheel speed" if n == 1 else "Other"}"/></graph>'
        for n, deadline in enumerate([9000, 9000, 9000, 1000, 9000, 500])
    )
    bus = '<platform><pe name="CAN" kind="bus" bitrate="500000" data-bitrate="2000000"/></platform>'
    return session.write("bus.xml", f'<system format="2" unit="us">{bus}{frames}</system>')


@test
def a_lock_and_an_offset_are_added(session):
    path = session.copy(SYSTEM)
    app = session.open(path)
    app.select("Apply")
    assert app.lookup("Sections: Add a Line") is None
    app.key("alt+m")
    app.press("Sections: Add a Line")
    app.expect_text("Length 1", "120 µs")

    # What contradicts itself is shown with the task.
    app.key("Tab")
    app.type("2 ms\n")
    app.find(re.compile("^“Apply” has a section of 2 ms"), "label")
    app.type("0.1+0.05\t0\n")
    app.find(re.compile("^Enter a whole number from 1"))
    app.key("ctrl+a")
    app.type("3\n")

    # A task that is alone in its graph has the graph's rows too.
    app.select("Check")
    app.expect_text("Period", "20 ms")
    app.wait(lambda: [node for node in app.nodes() if node.name == "More Properties"][1].do_action())
    app.find("Offset", "text")
    app.key(*["Tab"] * 7)
    app.type("5 ms\n")
    app.expect_text("Offset", "5 ms")

    root = save(app, path)
    assert root.find("graph/task[@name='Apply']/section").attrib == {"resource": "Resource 1", "length": "150", "count": "3"}
    health = root.find("graph[@name='Health']")
    assert (health.get("clock"), health.get("offset")) == ("Clock 1", "5000")

    # What is used is in view, also in the table.
    app.select("Apply")
    app.key("alt+4")
    app.find("Sections: Resource 1, Length 150 µs, Count 3")
    app.find("Offset: 5 ms")
    app.press("Sections: Remove Line 1")
    app.gone("Length 1")
    app.key("ctrl+z")
    app.expect_text("Length 1", "150 µs")


@test
def a_chain_counts_in_the_verdict(session):
    steps = '<step graph="Brake" task="Read"/><step graph="Health" task="Check"/>'
    text = session.copy(SYSTEM).read_text().replace('format="1"', 'format="2"')
    path = session.write("chain.xml", text.replace("</system>", f'<chain name="Watch">{steps}</chain></system>'))
    app = session.open(path)
    app.find(re.compile("^Watch: No limit. Reaction"))
    app.select("Watch")
    app.fill("a", "1 ms")
    app.find("1 chain exceeds a limit")
    app.find(re.compile("^Watch: Misses. Age .* of 1 ms"))
    app.fill("a", "100")
    app.find("Every deadline and every limit of a chain is proved")

    app.press("Steps: Move Line 2 Up")
    app.press("Steps: Add a Line")
    app.find(re.compile("^Step 3 of “Watch” names no task"), "label")
    app.press("Remove Step")
    app.find("Every deadline and every limit of a chain is proved")
    assert [step.get("task") for step in save(app, path).iter("step")] == ["Check", "Read"]


@test
def trouble_comes_first_and_frames_are_found(session):
    app = session.open(write_bus(session))
    app.find("2 graphs miss a deadline")
    app.wait(lambda: results(app) == ["F5", "F3", "F0", "F1", "F2", "F4"], "trouble first")
    app.press("Show only the 2 that miss", None)
    app.wait(lambda: results(app) == ["F5", "F3"], "only the misses")
    app.press("Show only the 2 that miss", None)
    app.click(1200, 72)
    app.type("wheel")
    app.wait(lambda: results(app) == ["F1"], "the filter")
    app.key("Return")
    app.expect_text("Identifier", "0x1A1")
    app.key("Escape")

    # The list grows with its lower edge.
    def rows_in_view():
        return app.find("Results").parent.height

    before = rows_in_view()
    edge = 60 + app.find("Results").parent.parent.parent.height - 8
    window = xdotool("getactivewindow")
    xdotool("mousemove", "--window", window, 1100, edge, "mousedown", 1)
    xdotool("mousemove", "--window", window, 1100, edge + 30, "mousemove", "--window", window, 1100, edge + 90, "mouseup", 1)
    app.wait(lambda: rows_in_view() > before + 50, "a larger list")

    for query, name in [("0x1a4", "F4"), ("418", "F2"), ("speed", "F1")]:
        app.key("ctrl+f")
        app.type(query)
        app.key("Escape")
        app.expect_text("Name", name)
    app.fill("l", "32")
    app.press("Make It an FD Frame")
    app.expect_text("Payload", "32")


main()
