"""The whole job, from outside the program: draw, read the bound, save, reopen and export."""

import json
import os
import re
import struct
import subprocess
import time
import xml.etree.ElementTree as ElementTree

from gui import SOURCE, main, test, xdotool

BOUND = re.compile(r"^g0: Meets\. Bound 40 µs of 100 µs")


def drag(start, end):
    window = xdotool("getactivewindow")
    middle = [(a + b) // 2 for a, b in zip(start, end)]
    xdotool("mousemove", "--window", window, *start, "mousedown", 1)
    xdotool("mousemove", "--window", window, *middle, "mousemove", "--window", window, *end, "mouseup", 1)


def show(app, key, canvas):
    """A canvas is in the tree before it is laid out, and takes no clicks until then."""
    app.key(key)
    app.wait(lambda: app.find(canvas).width > 0, f"the layout of {canvas!r}")


def answer(app, canvas, text):
    """Waits for the prompt first: the window manager holds clicks back, and a key could overtake them."""
    app.find(re.compile(""), "text", within=app.find(canvas))
    app.type(text)


def double_click(app, canvas, x, y):
    """Until it opens a prompt. On a busy machine the clicks can be too far apart, so the time is counted in answers from the program."""

    def opens_a_prompt():
        app.click(x, y, count=2)
        for _ in range(40):
            if app.lookup(re.compile(""), "text", within=app.find(canvas)):
                return True
            time.sleep(0.05)
        return False

    app.wait(opens_a_prompt, "a prompt")


def timing(path):
    """What a file says about its graphs, with the format's defaults."""
    return [
        (
            [graph.get("name"), graph.get("period"), graph.get("jitter"), graph.get("deadline", graph.get("period"))],
            [[task.get(key) for key in ("name", "pe", "priority", "bcet", "wcet")] for task in graph.iter("task")],
            [edge.attrib for edge in graph.iter("edge")],
        )
        for graph in ElementTree.parse(path).iter("graph")
    ]


def export(app, path):
    app.key("ctrl+e")
    app.activate("Export Picture")
    app.press("Save…")
    app.choose_file("Save the Picture", path)
    app.wait(path.exists, path.name)
    app.wait(lambda: not app.windows("Export Picture"), "the dialog to close")
    app.activate()
    return path.read_bytes()


@test
def draws_the_papers_example(session):
    app = session.start()
    show(app, "ctrl+n", "Graphs canvas")

    show(app, "alt+2", "Platform canvas")
    for x, name in [(200, "pe0"), (600, "pe1")]:
        double_click(app, "Platform canvas", x, 250)
        answer(app, "Platform canvas", name + "\r")
        app.expect_text("Name", name)

    show(app, "alt+1", "Graphs canvas")
    double_click(app, "Graphs canvas", 200, 250)
    answer(app, "Graphs canvas", "t0\t10-10\tpe0\t3\r")
    # A single card is 248 wide, with its handle in the middle of its right side.
    drag((324, 250), (460, 250))
    answer(app, "Graphs canvas", "t1\t20-20\tpe0\t1\r")
    double_click(app, "Graphs canvas", 200, 560)
    answer(app, "Graphs canvas", "t2\t5-5\tpe0\t2\t30 us\r")
    app.expect_text("Name", "t2")

    app.key("Escape", "Next")
    app.type("\rg0\t100 us\r")
    app.find(BOUND)

    path = session.folder / "drawn.xml"
    app.key("ctrl+s")
    app.choose_file("Save the System", path)
    app.wait(path.exists, "the file")
    paper = timing(SOURCE / "tests/cases/paper-underestimation1.xml")
    paper[1][0][0] = "t2"  # a single task's graph has its name
    assert timing(path) == paper, path.read_text()
    assert [pe.get("name") for pe in ElementTree.parse(path).iter("pe")] == ["pe0", "pe1"]
    app.quit()

    app = session.open(path)
    app.find(BOUND)
    texts = list(ElementTree.fromstring(export(app, session.folder / "drawn.svg")).itertext())
    assert {"g0", "t0", "t1", "t2"} <= set(texts) and any("40 µs" in text for text in texts), texts
    png = export(app, session.folder / "drawn.png")
    width, height = struct.unpack(">II", png[16:24])
    assert png.startswith(b"\x89PNG") and width > 400 and height > 400, (width, height)


def command(app, canvas, key, text):
    """A key that opens a prompt, and what is typed there."""
    app.key(key)
    answer(app, canvas, text)
    app.wait(lambda: not app.lookup(re.compile(""), "text", within=app.find(canvas)), "the prompt to close")


def choose(app, mnemonic, options):
    """The last of a list in the inspector."""
    app.key(f"alt+{mnemonic}")
    app.find(options[-1], "label")
    app.key(*["Down"] * (len(options) - 1), "Return")
    app.gone(options[0], "label")


def chains(path):
    run = subprocess.run([os.environ["SL_CLI"], "analyze", path, "--format", "json"], capture_output=True, text=True)
    return json.loads(run.stdout)["chains"]


def assert_holds(drawn, given):
    """The drawn element has all that the given one has, and the same children."""
    assert {key: drawn.get(key) for key in given.attrib} == given.attrib, (drawn.attrib, given.attrib)
    for tag in {child.tag for child in [*drawn, *given]}:
        assert len(drawn.findall(tag)) == len(given.findall(tag)), tag
        for pair in zip(drawn.findall(tag), given.findall(tag)):
            assert_holds(*pair)


def draw_steering_platform(app):
    canvas = "Platform canvas"
    show(app, "alt+2", canvas)
    double_click(app, canvas, 200, 250)
    answer(app, canvas, "Core 0\tEPS\r")
    app.expect_text("Name", "Core 0")
    command(app, canvas, "o", "Core 1\r")
    choose(app, "s", ["Preemptive", "Non-preemptive", "EDF"])
    command(app, canvas, "o", "Monitor\t\t20 ms\t0-5 ms\tEPS\tCore 2\r")
    command(app, canvas, "b", "CAN\t500k\r")
    app.key("Escape", "Next")
    app.expect_text("Name", "Core 0")
    app.key("alt+m")
    app.find("Context switch", "text")
    app.type("4 us\r")
    app.expect_text("Context switch", "4 µs")


def draw_steering_graphs(app):
    canvas = "Graphs canvas"
    show(app, "alt+1", canvas)
    command(app, canvas, "g", "PWM\t100 us\rISR\t18 us\tCore 0\t50\r")
    app.key("shift+i")
    choose(app, "a", ["Periodic", "Sporadic"])

    command(app, canvas, "g", "Assist\t10 ms\rControl\t1500 us\tCore 0\t8\r")
    command(app, canvas, "k", "EPS\t2 ms\r")
    command(app, canvas, "l", "Torque 2 x 100\r")
    app.key("shift+c")
    app.find("Segment", "text")
    app.fill("t", "400 us")
    app.key("F6")
    command(app, canvas, "s", "Status\t\tCAN\t8\t0x120\r")
    app.key("Next")
    command(app, canvas, "Return", "10-50\r")

    command(app, canvas, "g", "Watch\t20 ms\rCheck\t900 us\tCore 1\r")
    command(app, canvas, "k", "EPS\r")
    command(app, canvas, "l", "Torque 30\r")
    app.key("shift+l")

    app.select("Control")
    command(app, canvas, "d", "Check\rTorque to check\t60 ms\t40 ms\r")


@test
def draws_the_steering_example(session):
    given = SOURCE / "tests/diagram/steering.xml"
    assert chains(given)[0]["reaction"]["bound"] == 48000
    shown = re.compile(r"^Torque to check: Meets\. Reaction 48 ms of 60 ms")

    app = session.start()
    show(app, "ctrl+n", "Graphs canvas")
    app.fill("n", "Steering")
    draw_steering_platform(app)
    draw_steering_graphs(app)
    app.find(shown)

    path = session.folder / "drawn.xml"
    app.key("ctrl+s")
    app.choose_file("Save the System", path)
    app.wait(path.exists, "the file")
    assert_holds(ElementTree.parse(path).getroot(), ElementTree.parse(given).getroot())
    assert chains(path) == chains(given)
    app.quit()

    app = session.open(path)
    app.find(shown)


main()
