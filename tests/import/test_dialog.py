"""The import dialog, in the real window."""

import re
import zipfile
from pathlib import Path

from gui import App, main, test

TABLE = "Task,WCET,Period,Priority\nfast,1,4,1\nmiddle,2,10,2\nslow,5,50,3\n"


def open_dialog(session, path):
    return session.start(path, title="^Import$")


@test
def table_is_previewed_and_its_direction_guessed(session):
    app = open_dialog(session, session.write("tasks.csv", TABLE))
    app.find("middle")
    app.find("The import has 3 tasks.")
    app.key("alt+i")
    app.activate()
    app.find(re.compile(r"fast: Meets\. Bound 1\b"))


@test
def database_needs_a_bit_rate_and_consent(session):
    text = 'BU_: A\nBO_ 1 Known: 8 A\nBO_ 2 Stray: 8 A\nBA_ "GenMsgCycleTime" BO_ 1 10;\n'
    app = open_dialog(session, session.write("bus.dbc", text))
    app.find(re.compile("gives no bit rate"))
    app.type("500k")
    app.find(re.compile("no known rate.*Stray"))
    app.key("Return")
    app.find("The import has 1 task.")
    assert app.windows("^Import$")
    app.key("alt+w", "alt+i")
    app.wait(lambda: not app.windows("^Import$"), "the dialog to close")
    app.activate()
    app.find(re.compile(r"Known: Meets\. Bound 270"))


@test
def bus_errors_become_a_stream(session):
    app = open_dialog(session, session.write("bus.csv", "Message,ID,DLC,Period (ms),Spread\nKnown,0x10,8,10,3\n"))
    app.find(re.compile("no bit rate"))
    app.type("500k")
    app.find(re.compile("“Spread” is not used"))
    app.key("Tab")
    app.type("10")
    app.find("The import has 2 tasks.")
    app.key("alt+i")
    app.wait(lambda: not app.windows("^Import$"), "the dialog to close")
    app.activate()
    app.find(re.compile(r"Known: Meets\. Bound 602"))


@test
def workbook_offers_its_sheets(session):
    def sheet(name, *tasks):
        rows = [("Task", "WCET", "Period"), *((task, 1, 9) for task in tasks)]
        cells = ("".join(f"<table-cell><p>{cell}</p></table-cell>" for cell in row) for row in rows)
        return f'<table name="{name}">{"".join(f"<table-row>{row}</table-row>" for row in cells)}</table>'

    path = Path(session.folder, "book.ods")
    with zipfile.ZipFile(path, "w") as book:
        sheets = sheet("Front", "steer") + sheet("Rear", "brake", "lamp")
        book.writestr("content.xml", f"<document><body><spreadsheet>{sheets}</spreadsheet></body></document>")
    app = open_dialog(session, str(path))
    app.find("steer")
    app.find("The import has 1 task.")
    app.key("alt+s")
    app.key("Down", "Return")
    app.find("lamp")
    app.find("The import has 2 tasks.")


@test
def escape_cancels(session):
    app = open_dialog(session, session.write("tasks.csv", TABLE))
    app.key("Escape")
    app.wait(lambda: not app.windows("^Import$"), "the dialog to close")
    app.activate()
    assert not app.lookup(re.compile("fast: "))


@test
def broken_model_names_its_line(session):
    path = session.write("model.txt", "Model (Model_Name => m);\nOperation (Nmae => a);\n")
    # The error is modal, so the window behind it cannot be waited for.
    app = App([path], session.environment, session.folder, None)
    session.apps.append(app)
    app.find(re.compile("model.txt:2: .*Nmae"))
    app.crash()


main()
