"""The command line's frame, and analyze."""

import csv
import io
import json
from pathlib import Path

from sltest import SOURCE, cli, commands, main

BASE = SOURCE / "tests/cases/paper-base.xml"


def variant(old, new):
    Path("system.xml").write_text(BASE.read_text().replace(old, new, 1))
    return "system.xml"


def analyze(*arguments, status=0):
    return json.loads(cli("analyze", *arguments, "--format", "json", status=status).stdout)


def test_many_causes():
    """With 500 rivals, each explanation is worked out only when it is written."""
    graphs = (f'<graph name="g{i}" period="1000000"><task name="t" pe="A" priority="{-i}" wcet="{i + 1}"/></graph>' for i in range(500))
    with open("flat.xml", "w") as file:
        file.write(f'<system format="1" unit="ticks"><platform><pe name="A"/></platform>{"".join(graphs)}</system>')
    last = cli("analyze", "flat.xml").stdout.split("\ng499\n")[1]
    assert last.count("is delayed by") == 10 and "“g498”" in last and "“g488”" not in last
    assert f"{sum(range(490))}" in next(line for line in last.splitlines() if "489 smaller causes" in line)
    assert cli("analyze", "flat.xml", "--all-causes").stdout.split("\ng499\n")[1].count("is delayed by") == 499
    for i, graph in enumerate(json.loads(cli("analyze", "flat.xml", "--format=json").stdout)["graphs"]):
        assert (len(graph["explanation"]), sum(part["time"] for part in graph["explanation"])) == (i + 1, graph["wcrt"])


def test_json():
    result = analyze(BASE)
    graph = result["graphs"][0]
    assert (result["unit"], result["method"], result["safe"], result["warnings"]) == ("us", "hpa", True, [])
    assert (graph["name"], graph["deadline"], graph["wcrt"], graph["verdict"]) == ("g0", 100, 30, "meets")
    assert graph["critical_path"] == ["t1", "t2"]
    assert sum(part["time"] for part in graph["explanation"]) == 30
    assert graph["tasks"][0] == {"name": "t1", "release": [0, 0], "start": [0, 10], "finish": [10, 20]}


def test_csv():
    rows = list(csv.DictReader(io.StringIO(cli("analyze", "--format=csv", BASE).stdout)))
    assert [(row["task"], row["latest_finish"], row["critical"]) for row in rows][1] == ("t2", "30", "true")
    assert all(None not in row and None not in row.values() for row in rows)


def test_verdicts_and_exit_status():
    late = variant('deadline="100"', 'deadline="29"')
    assert analyze(late, status=1)["graphs"][0]["verdict"] == "unproven"
    searched = analyze(late, "--search", "--seed", 3, "--steps", 500, status=1)["graphs"][0]
    assert (searched["verdict"], searched["observed"]) == ("misses", 30) and searched["scenario"]
    assert analyze(BASE, "--method", "rta", status=1)["safe"] is False


def test_warnings():
    lossy = variant("<platform>", '<omission text="A lock"/><platform>')
    assert "A lock" in analyze(lossy)["warnings"][0]
    assert cli("analyze", lossy).stderr.startswith("system.xml:2: warning: ")


def test_bad_input():
    run = cli("analyze", variant("jitter", "jiter"), status=2)
    assert (run.stdout, run.stderr) == ("", "system.xml:6: <graph> has no attribute “jiter”. Did you mean “jitter”?\n")
    assert cli("analyze", variant(' pe="pe0"', ""), status=2).stderr.startswith("system.xml:7: Task “t1”")
    assert cli("analyze", "absent.xml", status=2).stderr.startswith("absent.xml: ")
    assert "directory" in cli("analyze", ".", status=2).stderr


def test_bad_usage():
    for arguments, words in [
        ([], "Usage"),
        (["analyse", BASE], "Did you mean “analyze”?"),
        (["analyze"], "No file"),
        (["analyze", BASE, BASE], "one too many"),
        (["analyze", BASE, "--method", "best"], "hpa, "),
        (["analyze", BASE, "--format", "xml"], "text, json or csv"),
        (["analyze", BASE, "--fast"], "--fast"),
        (["analyze", BASE, "--search", "--steps=-1"], "negative"),
    ]:
        assert words in cli(*arguments, status=2).stderr, arguments


def test_failed_write():
    with open("/dev/full", "w") as full:
        assert "cannot be written" in cli("analyze", BASE, stdout=full, status=2).stderr


def test_pipe():
    assert "Every deadline holds." in cli("analyze", "/dev/stdin", input=BASE.read_text() + " " * 10000).stdout


def test_names_cannot_steer_the_terminal():
    assert "g\ufffd2J␊" in cli("analyze", variant('"g0"', '"g&#x9b;2J&#10;"')).stdout


def test_help_and_version():
    assert cli("--version").stdout.startswith("slackline-cli 1.")
    assert {"analyze", "simulate", "compare", "export", "report", "slack", "optimize", "import", "generate"} <= set(commands())
    for command in commands():
        assert f"slackline-cli {command} " in cli(command, "--help").stdout


main()
