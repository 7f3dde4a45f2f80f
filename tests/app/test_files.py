"""No lost work, and the habits of a desktop application."""

import re
import resource
import signal
import subprocess

from gui import PROGRAM, main, test, xdotool

SYSTEM = "tests/app/system.xml"


def edit(app, wcet):
    app.select("Read")
    app.fill("w", wcet)
    app.activate("^• ")


def drafts(session):
    return list(session.folder.glob("state/slackline/drafts/*/system.xml"))


def expect_windows(app, count):
    """A tooltip and a dialog that is closing have the program's name as their title too, so they must go first."""
    xdotool("mousemove", 0, 0)
    app.wait(lambda: len(app.windows("Slackline$")) == count, f"{count} windows")


@test
def a_crash_loses_nothing(session):
    path = session.copy(SYSTEM)
    original = path.read_bytes()
    app = session.open(path)
    edit(app, "777")
    app.wait(lambda: any('wcet="777"' in draft.read_text() for draft in drafts(session)), "the autosave")
    app.crash()
    assert path.read_bytes() == original

    app = session.start(path, title="^• system.xml")
    app.find(re.compile("were recovered"))
    app.find(re.compile(r"^Brake: Meets. Bound 3\.2[78]"))
    expect_windows(app, 1)
    app.key("ctrl+s")
    app.wait(lambda: 'wcet="777"' in path.read_text() and not drafts(session), "the save")


@test
def closing_asks(session):
    path = session.copy(SYSTEM)
    original = path.read_bytes()
    app = session.open(path)
    edit(app, "777")
    app.key("ctrl+w")
    app.press("Cancel")
    app.gone("Save Changes?")
    app.expect_text("WCET", "777 µs")
    app.activate()
    app.key("ctrl+q")
    app.press("Discard")
    app.ended()
    assert path.read_bytes() == original and not drafts(session)

    app = session.open(path)
    edit(app, "888")
    app.key("ctrl+w")
    app.press("Save")
    app.ended()
    assert 'wcet="888"' in path.read_text()


@test
def a_failed_save_keeps_the_file_and_the_document(session):
    path = session.copy(SYSTEM)
    original = path.read_bytes()
    app = session.open(path, preexec=lambda: signal.signal(signal.SIGXFSZ, signal.SIG_IGN))
    edit(app, "777")

    # To the program, this is a disk that fills up halfway through the file.
    limits = resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, (len(original) // 2, limits[1]))
    app.key("ctrl+w")
    app.press("Save")
    app.find("Cannot Save the File")
    resource.prlimit(app.process.pid, resource.RLIMIT_FSIZE, limits)
    assert path.read_bytes() == original
    assert [file for file in session.folder.iterdir() if file.is_file()] == [path]

    app.press("Save As…")
    app.choose_file("Save the System", session.folder / "other.xml")
    app.ended()
    assert 'wcet="777"' in (session.folder / "other.xml").read_text()


@test
def a_change_on_disk_is_noticed(session):
    path = session.copy(SYSTEM)
    app = session.open(path)
    edit(app, "1000")
    theirs = path.read_text().replace('wcet="1200"', 'wcet="2200"')
    path.write_text(theirs)
    app.find("Another program has changed this file.")

    app.key("ctrl+s")
    app.find("Overwrite the Changed File?")
    app.press("Cancel")
    assert path.read_text() == theirs

    app.press("Reload")
    app.find(re.compile("^Brake: Meets. Bound 4 ms"))
    app.activate("^system.xml")
    app.key("ctrl+z")
    app.find(re.compile(r"^Brake: Meets. Bound 3\.5 ms"))


@test
def a_bad_file_costs_nothing(session):
    app = session.open(session.copy(SYSTEM))
    edit(app, "777")
    bad = session.write("bad.xml", (session.folder / "system.xml").read_text().replace("period=", "peroid="))
    app.key("ctrl+o")
    app.choose_file("Open a System", bad)
    app.find(re.compile(r"bad\.xml:10: .*period"), "label")
    app.press("Close", within=app.find("Cannot Open the File", "label").parent.parent.parent.parent)
    app.expect_text("WCET", "777 µs")
    expect_windows(app, 1)


@test
def windows_and_their_state_are_remembered(session):
    first, second = session.copy(SYSTEM), session.copy("tests/cases/paper-base.xml")
    app = session.open(first)
    subprocess.run([PROGRAM, second, first], env=session.environment, check=True)
    window = app.activate("paper-base")
    expect_windows(app, 2)

    def size():
        return re.search(r"Geometry: (\S+)", xdotool("getwindowgeometry", window))[1]

    app.activate("system.xml")
    app.key("ctrl+w")
    app.wait(lambda: not app.windows("system.xml"), "the first window to close")
    app.activate()
    xdotool("windowsize", "--sync", window, 1100, 650)
    app.key("F9")
    app.gone("Results")
    app.key("ctrl+q")
    app.ended()

    app = session.start()
    window = app.activate()
    assert size() == "1100x650"
    app.find("paper-base.xml", "list item")
    app.press("New System")
    app.find("Graphs canvas")
    assert app.lookup("Author") is None


@test
def exports(session):
    app = session.open(session.copy(SYSTEM))
    app.find(re.compile("^Brake: Meets"))
    for action, title, name, content in [
        ("win.export-results", "Export the Results", "results.csv", r"Brake.*3000"),
        ("win.export-mast", "Export the Model", "mast.txt", r"Processing_Resource"),
        ("win.export-csv", "Export the Model", "model.csv", r"Brake,Read"),
    ]:
        app.action(action)
        app.choose_file(title, session.folder / name)
        app.wait((session.folder / name).exists, name)
        assert re.search(content, (session.folder / name).read_text()), name


@test
def help_examples_and_shortcuts(session):
    opened = session.folder / "opened"
    (session.folder / "data" / "applications").mkdir()
    session.write(
        "data/applications/reader.desktop",
        f"[Desktop Entry]\nType=Application\nName=Reader\nExec=ln -s %f {opened}\n",
    )
    kinds = ["text/html", "text/markdown", "text/plain"]
    session.write("config/mimeapps.list", "[Default Applications]\n" + "".join(f"{k}=reader.desktop\n" for k in kinds))

    app = session.start()
    app.find("Brake by wire", "push button")
    app.key("F1")
    app.wait(opened.is_symlink, "the manual")
    assert "Slackline" in opened.read_text()

    app.press("Brake by wire")
    app.find("Every deadline is proved")
    app.key("ctrl+question")
    app.find(re.compile("^Zoom to fit"))  # newer toolkits show a screen reader only the first page


@test
def a_file_joins_the_open_system(session):
    header = "Task,Processor,Priority,WCET [us],Period [us]\n"
    app = session.open(session.copy(SYSTEM))

    def bring_in(name, rows):
        app.activate()
        app.key("ctrl+i")
        app.choose_file("Open a File to Add", session.write(name, header + rows))
        app.activate("^Import")
        app.press("Import")

    bring_in("body.csv", "Wiper,Body ECU,2,100,5000\n")
    app.find("Added “body.csv”")
    app.find(re.compile("Wiper"), "label", within=app.find("Changes"))
    app.press("Keep")
    app.find(re.compile("^Wiper: Meets. Bound 100 µs"))

    # A newer version under another name updates what came from the first.
    bring_in("body-2.csv", "Wiper,Body ECU,2,150,5000\nHorn,Body ECU,3,50,5000\n")
    app.press("Update “body.csv”")
    app.find("WCET: 100 µs → 150 µs")
    app.find(re.compile("^Wiper: Meets. Bound 200 µs"))
    app.press("Undo the Import")
    app.find(re.compile("^Wiper: Meets. Bound 100 µs"))
    app.gone(re.compile("^Horn"))

    app.activate()
    app.key("ctrl+z")
    app.gone(re.compile("^Wiper"))
    app.wait(lambda: app.windows("^system.xml"), "an unchanged system")


main()
