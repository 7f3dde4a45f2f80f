"""slackline-check from outside, and its independence."""

import json
import re
import subprocess
from pathlib import Path

from sltest import CLI, SOURCE, cli, main

CHECK = Path(CLI).with_name("slackline-check")
FIXTURE = SOURCE / "tests/formats/format-2.xml"


def check(*arguments, status=0):
    done = subprocess.run([CHECK, *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stderr
    return done


def test_it_proves_what_analyze_says():
    said = json.loads(cli("analyze", FIXTURE, "--certificate", "proof.json", "--format", "json").stdout)
    proved = json.loads(check(FIXTURE, "--format", "json", "proof.json").stdout)
    assert [(g["name"], g["wcrt"], g["verdict"]) for g in said["graphs"]] == [(g["name"], g["wcrt"], g["verdict"]) for g in proved["graphs"]]
    assert proved["chains"][0]["age"]["bound"] == said["chains"][0]["age"]["bound"] and proved["lossy"]
    assert "The certificate holds." in check(FIXTURE, "proof.json").stdout


def test_it_judges_by_timing_alone():
    cli("analyze", FIXTURE, "--certificate", "proof.json")
    text = FIXTURE.read_text("utf-8")
    Path("moved.xml").write_text(text.replace('x="40"', 'x="77"').replace('deadline="8000"', 'deadline="1000"').replace("Assist", "Help"), "utf-8")
    assert json.loads(check("moved.xml", "proof.json", "--format=json").stdout)["graphs"][1]["verdict"] == "unproven"
    Path("heavier.xml").write_text(text.replace('wcet="1500"', 'wcet="1900"'), "utf-8")
    assert "does not hold" in check("heavier.xml", "proof.json", status=1).stderr


def test_a_miss_is_replayed():
    for old, new, find in [
        ('deadline="8000"', 'deadline="2000"', lambda result: result["graphs"][1]),
        ('deadline="6000"', 'deadline="1600"', lambda result: result["graphs"][1]),
        ('max-age="40000"', 'max-age="20000"', lambda result: result["chains"][0]),
    ]:
        Path("late.xml").write_text(re.sub(' overstated="[^"]*"', "", FIXTURE.read_text("utf-8")).replace(old, new), "utf-8")
        cli("analyze", "late.xml", "--search", "--steps", "200", "--certificate", "proof.json", status=1)
        assert find(json.loads(check("late.xml", "proof.json", "--format", "json").stdout))["verdict"] == "misses", new


def test_a_refined_bound_is_labelled():
    cli("generate", "--seed", "3", "--graphs", "3", "--tasks", "12", "-o", "random.xml")
    done = subprocess.run([CLI, "analyze", "random.xml", "--refine", "--certificate", "proof.json", "--format", "json"], capture_output=True)
    proved = json.loads(check("random.xml", "proof.json", "--format", "json").stdout)["graphs"]
    assert [g.get("not_covered", g["wcrt"]) for g in proved] == [g["wcrt"] for g in json.loads(done.stdout)["graphs"]]
    assert any(g.get("not_covered", g["wcrt"]) < g["wcrt"] for g in proved)


def test_bad_input():
    cli("analyze", FIXTURE, "--certificate", "proof.json")
    Path("typo.xml").write_text(FIXTURE.read_text("utf-8").replace('jitter="20"', 'jiter="20"'), "utf-8")
    assert "typo.xml:32: unknown attribute “jiter”" in check("typo.xml", "proof.json", status=2).stderr
    for arguments in [(FIXTURE,), (FIXTURE, FIXTURE), (FIXTURE, "absent"), ("proof.json", "proof.json"), (FIXTURE, "proof.json", "--format", "csv")]:
        check(*arguments, status=2)
    assert "Only hpa" in cli("analyze", FIXTURE, "--method", "holistic", "--certificate", "x", status=2).stderr
    assert "system itself" in cli("analyze", "typo.xml", "--certificate", "./typo.xml", status=2).stderr


def test_it_shares_no_source():
    for path in (SOURCE / "src").rglob("*.[ch]"):
        included = set(re.findall(r'#include "([^"/]+)', path.read_text("utf-8"))) - {"sl-config.h"}
        assert included <= {"check"} if SOURCE / "src/check" in path.parents else "check" not in included, path


main()
