"""The Table view, by keyboard and as a screen reader sees it."""

import re

from gui import main, test

SYSTEM = "tests/app/system.xml"


def expect_column(app, title, texts):
    def column():
        cells = [node for node in app.nodes(app.find("Tasks")) if node.name.startswith(title + ": ")]
        # Newer toolkits repeat a cell's name in its wrapper and in its row.
        return [cell.name[len(title) + 2 :] for cell in cells if next(iter(cell)).role != "table cell"]

    app.wait(lambda: column() == texts, f"{texts} under {title}")


def open_table(session):
    app = session.open(session.copy(SYSTEM))
    app.key("alt+4")
    expect_column(app, "Task", ["Read", "Demand", "Apply", "Check"])
    return app


@test
def cells_are_edited_like_a_spreadsheet(session):
    app = open_table(session)
    expect_column(app, "After", ["", "Read", "Demand", ""])
    expect_column(app, "Bound", ["500 µs", "800 µs", "3 ms", "1 ms"])
    app.action("win.slack")
    expect_column(app, "WCET Slack", ["+2 ms"] * 4)
    app.action("win.slack")

    app.key(*["Right"] * 5)
    app.type("0.6ms\n")
    app.type("1")
    app.key("Return")
    app.find("The WCET cannot be below the BCET of 200 µs.")
    app.key("Escape")
    expect_column(app, "WCET", ["600 µs", "300 µs", "1.2 ms", "1 ms"])
    expect_column(app, "Bound", ["600 µs", "900 µs", "3.1 ms", "1 ms"])

    app.key("Down", "Down", "Left", "Left", "Left", "Return")
    app.find("Pedal ECU", "label", within=app.find("Runs On: Wheel ECU").parent.parent.parent)
    app.key("Home", "Return")
    expect_column(app, "Runs On", ["Pedal ECU", "CAN", "Wheel ECU", "Pedal ECU"])

    app.key("Insert")
    app.type("Log\n")
    expect_column(app, "Task", ["Read", "Demand", "Apply", "Check", "Log"])
    app.key("Delete")
    expect_column(app, "Task", ["Read", "Demand", "Apply", "Check"])


@test
def rows_are_sorted_filtered_and_edited_together(session):
    app = open_table(session)
    app.click(60, 114)
    expect_column(app, "Task", ["Apply", "Check", "Demand", "Read"])

    app.click(160, 75)
    app.type("wheel")
    expect_column(app, "Task", ["Apply", "Check"])
    app.find("2 of 4 tasks")

    app.key("Return", "ctrl+a")
    app.find("2 Tasks")
    app.fill("w", "2 ms")
    expect_column(app, "WCET", ["2 ms", "2 ms"])

    # What is found is shown, whatever the filter.
    app.select("Read")
    expect_column(app, "WCET", ["2 ms", "2 ms", "300 µs", "500 µs"])


@test
def cells_are_pasted(session):
    app = open_table(session)

    # The description is a text of several lines that can fill the clipboard.
    app.key("alt+e")
    app.type("Task;Processor;Priority;WCET [ms];Period [ms]\nFan;Pedal ECU;9;0,25;50")
    app.key("ctrl+a", "ctrl+x", "F6", "ctrl+v")
    app.press(re.compile("^(Paste|Add|Import)$"))
    expect_column(app, "Task", ["Read", "Demand", "Apply", "Check", "Fan"])
    app.find(re.compile(r"^Brake: Meets. Bound 3\.25 ms"))


@test
def unused_properties_have_columns_on_request(session):
    app = open_table(session)
    assert app.lookup("Interrupt: No") is None
    app.press("All Columns", None)
    expect_column(app, "Interrupt", ["No", "", "No", "No"])

    def go_to(task, title):
        """From the row's first cell, by the order of the cells."""
        app.select(task)
        row = app.find(f"Task: {task}").parent.parent
        titles = list(dict.fromkeys(node.name.partition(": ")[0] for node in app.nodes(row) if ": " in node.name))
        app.key(*["Right"] * (titles.index(title) - titles.index("Task")))

    go_to("Apply", "Interrupt")
    app.key("Return")
    app.find("Yes", "label")
    app.key("End", "Return")
    expect_column(app, "Priority", ["3", "7", "6", "5"])

    # A choice that would lower a load is offered, and not made.
    go_to("Apply", "Graph")
    app.key("Return")
    app.find("Health", "label", within=app.find("Graph: Brake").parent.parent.parent)
    app.key("End", "Return")
    app.find(re.compile("^“Apply” then runs every 20 ms"))
    app.key("Escape")
    expect_column(app, "Graph", ["Brake", "Brake", "Brake", "Health"])

    # A list is edited in the inspector.
    go_to("Read", "Sections")
    app.key("Return")
    app.find("Sections: Add a Line")
    app.key("Return")
    expect_column(app, "Sections", ["Resource 1, Length 50 µs", "", "", ""])

    app.press("All Columns", None)
    app.gone(re.compile("^Blocking: "))
    expect_column(app, "Interrupt", ["No", "", "Yes", "No"])


main()
