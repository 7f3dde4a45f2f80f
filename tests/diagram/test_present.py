"""The export dialog and the presentation, in the real window."""

import os
import re
import subprocess

from gui import main, test

ROBOT = "data/examples/robot-arm.xml"


def command(session, source, name, *options):
    path = session.folder / name
    subprocess.run([os.environ["SL_CLI"], "export", source, "-o", path, *options], check=True)
    return path.read_bytes()


def find_window(app, title):
    """Looks at the windows alone, since walking all of the main one is slow."""
    return app.wait(lambda: [frame for frame in next(app.nodes(), []) if frame is not None and frame.name == title], title)[0]


def open_dialog(app):
    """Once the search has found the miss, the dialog offers what it saw."""
    app.find(re.compile("Misses"))
    app.activate()
    app.key("ctrl+e")
    app.activate("Export Picture")
    dialog = find_window(app, "Export Picture")
    app.find(re.compile(r"\d pixels"), "label", within=dialog)
    return dialog


def save(app, path, key="Return"):
    app.key(key)
    app.choose_file("Save the Picture", path)
    app.wait(lambda: path.exists() and not app.windows("Export Picture"), "the picture")
    return path.read_bytes()


@test
def the_window_and_the_command_give_the_same_bytes(session):
    source = session.copy(ROBOT)
    app = session.open(source)
    for key, name, options in [
        ("alt+1", "graphs.svg", ["--search"]),
        ("alt+1", "graphs.png", ["--search"]),
        ("alt+2", "platform.pdf", ["--view", "platform"]),
    ]:
        app.activate()
        app.key(key)
        open_dialog(app)
        assert save(app, session.folder / name) == command(session, source, "command-" + name, *options), name


@test
def a_schedule_is_framed_and_pinned(session):
    source = session.copy(ROBOT)
    app = session.open(source)
    app.key("alt+3")
    dialog = open_dialog(app)
    app.key("alt+t")
    app.type("soon")
    app.find(re.compile("“soon”"), "label", within=dialog)
    app.key("ctrl+a")
    app.type("4 ms")
    app.key("alt+m")
    app.type("Late <stop>\n")
    app.find("Late <stop>", "label", within=dialog)
    picture = save(app, session.folder / "schedule.svg", "alt+s")
    twin = session.write("twin.xml", source.read_text())
    assert picture == command(session, twin, "a.svg", "--graph", "Emergency stop", "--to", "4ms", "--pin", "Other")

    app.activate()
    app.key("ctrl+s")
    app.wait(lambda: "<figure" in source.read_text(), "the saved figure")
    assert picture == command(session, source, "b.svg", "--figure", "Late <stop>")


@test
def a_picture_is_copied(session):
    source = session.copy(ROBOT)
    app = session.open(source)
    open_dialog(app)
    app.key("alt+o")
    paste = ["xclip", "-o", "-selection", "clipboard", "-t", "image/png"]
    pasted = app.wait(lambda: subprocess.run(paste, capture_output=True).stdout, "the clipboard")
    assert pasted == command(session, source, "command.png", "--search")


@test
def the_arrow_keys_step_through_the_slides(session):
    source = session.copy(ROBOT)
    app = session.open(source)
    app.find(re.compile("Misses"))
    app.key("F5")
    app.activate("Presentation")
    slides = find_window(app, "Presentation")
    app.find("2 of 19", within=slides)
    for key, position, words in [
        ("Home", 1, "3 of 4 graphs are proved.*Emergency stop may take up to"),
        ("Down", 4, "A real schedule takes .* against a deadline of 3 ms"),
        ("Left", 3, "Motion CPU has the highest load"),
        ("Down", 4, "Light curtain → Stop request → Plan stop"),
        ("Right", 5, "Inverse kinematics"),
        ("Right", 6, "Why"),
        ("Right", 7, "Schedule"),
        ("p", 7, r"The longest schedule found, at [1-9]"),
        ("Down", 8, "Servo loop"),
        ("End", 19, "Status"),
        ("Up", 16, "It takes at most"),
    ]:
        app.key(key)
        app.find(f"{position} of 19", within=slides)
        app.find(re.compile(words), "label", within=slides)
    app.key("g")
    app.find("Graph, chain or task", within=slides)
    app.type("loop\n")
    app.find("8 of 19", within=slides)

    path = session.folder / "slides.pdf"
    app.key("ctrl+e")
    app.choose_file("Save the Slides", path)
    app.wait(path.exists, "the slides")
    assert path.read_bytes() == command(session, source, "command.pdf", "--slides")
    app.activate("Presentation")
    app.key("Delete", "Escape")
    app.wait(lambda: not app.windows("Presentation"), "the end of the presentation")


@test
def the_presentation_starts_from_what_is_on_screen(session):
    app = session.open(session.copy(ROBOT))
    app.find(re.compile("Misses"))
    for key, position in [("alt+2", 3), ("alt+3", 7), ("alt+4", 1)]:
        app.activate()
        app.key(key, "F5")
        app.activate("Presentation")
        app.find(f"{position} of 19", within=find_window(app, "Presentation"))
        app.key("Escape")
        app.wait(lambda: not app.windows("Presentation"), "the end of the presentation")


main()
