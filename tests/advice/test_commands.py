"""slack, what-if, suggest and optimize, as a script would use them."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

from sltest import SOURCE, cli, main

RIVALS = SOURCE / "tests/advice/rivals.xml"


def as_json(*arguments, **options):
    return json.loads(cli(*arguments, "--format=json", **options).stdout)


def as_csv(*arguments):
    return list(csv.DictReader(cli(*arguments, "--format=csv").stdout.splitlines()))


def test_slack():
    assert as_json("slack", RIVALS)["figures"][0]["limit"] == 0.6
    assert as_json("slack", RIVALS, "--task=Log")["figures"] == [
        {"parameter": "wcet", "graph": "Slow", "task": "Log", "state": "found", "value": 5, "limit": 3, "slack": -2,
         "limited_by": {"graph": "Fast", "task": None}}
    ]
    assert [row["parameter"] for row in as_csv("slack", RIVALS, "--graph=Slow")] == ["period", "jitter", "wcet"]
    assert "−2 ms" in cli("slack", RIVALS).stdout


def test_slack_in_report():
    for flags, wanted in (([], True), (["--no-slack"], False)):
        cli("report", RIVALS, "-o", "report.html", *flags, status=(0, 1))
        assert ("Limiting deadline" in Path("report.html").read_text()) == wanted


def test_what_if():
    sweep = as_json("what-if", RIVALS, "--task=Log", "--from=1", "--to=7ms", "--points=3", "-o", "plot.svg")
    assert sweep["values"] == [1, 4, 5, 7]
    assert sweep["curves"][0] == {"graph": "Fast", "task": None, "bounds": [3, 6, 7, 9], "deadlines": [5] * 4}
    assert "Now: 5 ms" in ElementTree.parse("plot.svg").getroot().itertext()
    rows = as_csv("what-if", RIVALS, "--graph=Slow", "--from=20", "--to=40", "--points=2", "--show=Slow")
    assert [row["deadline"] for row in rows] == ["20", "40"]
    for flags in (["--task=Log", "--vary=bcet"], ["--task=Log", "--vary=priority"], ["--graph=Fast", "--vary=jitter"],
                  ["--pe=CPU"], []):
        assert "tried" in cli("what-if", RIVALS, *flags, "-o", "plot.png", "--style=dark").stdout


def test_suggest():
    (graph,) = as_json("suggest", RIVALS)["graphs"]
    assert [suggestion["change"] for suggestion in graph["suggestions"]][:2] == ["priority", "wcet"]
    assert len(as_csv("suggest", RIVALS)) == 3
    for number in "123":
        cli("suggest", RIVALS, "--apply", number, "-o", "out.xml")
        cli("analyze", "out.xml")
    assert "already proved" in cli("suggest", "out.xml").stdout


def test_optimize():
    answer = as_json("optimize", RIVALS, "-o", "out.xml")
    assert (answer["before"]["proved"], answer["after"]["proved"], answer["after"]["least_slack"]) == (1, 2, 0.6)
    cli("analyze", "out.xml")
    assert as_json("optimize", "out.xml")["changes"] == []
    assert [row["priority"] for row in as_csv("optimize", RIVALS)] == ["1", "0"]
    Path("pinned.xml").write_text(RIVALS.read_text().replace("<task ", '<task pinned="true" '))
    assert as_json("optimize", "pinned.xml", "--mapping", "-o", "out.xml", status=1)["changes"] == []


def test_unproven_is_named():
    answer = as_json("slack", RIVALS, "--graph=Slow")
    assert answer["unproven"] == [{"graph": "Fast"}]
    assert [figure.get("no_worse", False) for figure in answer["figures"]] == [True, True, False]
    assert "“Fast” is not proved as things are" in cli("slack", RIVALS).stdout
    assert "“Fast” is not proved as things are" in cli("slack", RIVALS, "--format=csv").stderr
    cli("report", RIVALS, "-o", "report.html", status=(0, 1))
    assert "“Fast” is not proved as things are" in Path("report.html").read_text()


def test_chain():
    Path("chain.xml").write_text(
        """<system format="2" unit="ms"><platform><clock name="k"/><pe name="A"/><pe name="B"/></platform>
        <graph name="Read" period="10" clock="k"><task name="t" pe="A" priority="1" wcet="2"/></graph>
        <graph name="Act" period="10" clock="k"><task name="t" pe="B" priority="1" wcet="1"/></graph>
        <chain name="c" max-age="3"><step graph="Read" task="t"/><step graph="Act" task="t"/></chain></system>"""
    )
    (chain,) = as_json("analyze", "chain.xml", status=1)["chains"]
    assert (chain["verdict"], chain["age"]["bound"], chain["age"]["limit"], chain["reaction"]["limit"]) == ("unproven", 11, 3, None)
    assert [(part["wait"], part["response"]) for part in chain["age"]["explanation"]] == [(0, 2), (8, 1)]
    rows = list(csv.DictReader(cli("analyze", "chain.xml", "--format=csv", status=1).stdout.splitlines()))
    assert [(row["figure"], row["wcrt"], row["verdict"]) for row in rows[2:]] == [("reaction", "21", ""), ("age", "11", "unproven")]
    assert "1 of 1 chains is not proved" in cli("analyze", "chain.xml", status=1).stdout
    assert as_json("compare", "chain.xml")["chains"][0]["age"]["observed"] == 11
    assert [figure["slack"] for figure in as_json("slack", "chain.xml", "--chain=c")["figures"]] == [-8]
    curve = as_json("what-if", "chain.xml", "--graph=Act", "--vary=offset", "--to=4", "--points=3")["curves"][-1]
    assert (curve["chain"], curve["figure"], curve["bounds"]) == ("c", "age", [11, 3, 5])
    assert as_json("suggest", "chain.xml", "--chain=c")["graphs"][0]["suggestions"][0]["change"] == "earlier-offset"
    assert as_json("optimize", "chain.xml", "--keep-offsets", status=1)["offsets"] == []
    assert len(as_json("optimize", "chain.xml", "-o", "out.xml")["offsets"]) == 1
    cli("analyze", "out.xml")


def test_identifier():
    (change,) = as_json("optimize", RIVALS.with_name("frames.xml"), "-o", "out.xml")["changes"]
    assert (change["task"], change["before"]["id"], change["after"]["id"]) == ("Brake", 0x300, 0xFF)
    cli("analyze", "out.xml")


def test_empty_system():
    Path("empty.xml").write_text('<system format="1" unit="ms"><platform><pe name="A"/></platform></system>')
    for command in (["slack"], ["what-if", "-o", "plot.svg"], ["suggest"], ["optimize", "--mapping"]):
        cli(*command, "empty.xml", status=(0, 2))


def test_bad_usage():
    for arguments, cause in (
        (["slack", "--task=Nobody"], "no task named"),
        (["slack", "--threads=-1"], "--threads"),
        (["what-if", "--vary=period"], "with --graph"),
        (["what-if", "--from=fast"], "not a percentage"),
        (["what-if", "--graph=Fast", "--from=0"], "above 0"),
        (["what-if", "--task=Log", "--from=5", "--to=5"], "must end after"),
        (["what-if", "--points=1"], "--points"),
        (["suggest", "--apply=1"], "-o OUT"),
        (["suggest", "--apply=4", "-o", "out.xml"], "no suggestion"),
        (["optimize", "--steps=-1"], "--steps"),
        (["optimize", "-o", "missing/out.xml"], "missing"),
    ):
        assert cause in cli(*arguments, RIVALS, status=2).stderr, arguments


main()
