"""The schema, the manual and the completion agree with the program."""

import re
import subprocess
from pathlib import Path

from sltest import CLI, SOURCE, cli, commands, main

FIXTURE = SOURCE / "tests/formats/format-1.xml"


def validate(*paths):
    return subprocess.run(["xmllint", "--noout", "--schema", SOURCE / "data/slackline.xsd", *paths], capture_output=True, text=True)


def options(command):
    return set(re.findall(r"^  (?:-., )?(--[\w-]+)", cli(command, "--help").stdout, re.M)) - {"--help"}


def complete(*words):
    script = 'source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
    script += '_slackline_cli "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
    completion = SOURCE / "data/completion/slackline-cli"
    return subprocess.check_output(["bash", "-c", script, "bash", completion, CLI, *words], text=True).split()


def test_schema_accepts_every_sample():
    run = validate(*FIXTURE.parent.glob("format-*.xml"), *(SOURCE / "tests/cases").glob("*.xml"), *(SOURCE / "data/examples").glob("*.xml"))
    assert run.returncode == 0, run.stderr


def test_schema_refuses_mistakes():
    for right, wrong in [("jitter=", "jiter="), ('"Check"', '"Read"'), ('pe="CAN"', 'pe="LIN"'), ('"500"', '"soon"')]:
        Path("bad.xml").write_text(FIXTURE.read_text("utf-8").replace(right, wrong, 1), "utf-8")
        assert "fails to validate" in validate("bad.xml").stderr, wrong


def test_every_attribute_is_in_the_fixture_and_the_manual():
    words = set(re.findall(r'<xs:(?:element|attribute) name="([\w-]+)"', (SOURCE / "data/slackline.xsd").read_text("utf-8")))
    fixtures = "".join(path.read_text("utf-8").partition("?>")[2] for path in FIXTURE.parent.glob("format-*.xml"))
    assert words == set(re.findall(r'(?<=<)[a-z]+|[\w-]+(?==")', fixtures))
    assert not words - set(re.findall(r"`<?([\w-]+)>?`", (SOURCE / "docs/file-format.md").read_text("utf-8")))


def test_every_option_is_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in (SOURCE / "docs").glob("*.md"))
    overview = (SOURCE / "docs/command-line.md").read_text("utf-8")
    missing = {command: options(command) - set(re.findall(r"--[\w-]+", manual)) for command in commands()}
    assert not any(missing.values()), missing
    assert all(f"`{command}" in overview for command in commands())


def test_completion():
    methods = cli("analyze", FIXTURE, "--method=?", status=2).stderr.partition("these: ")[2]
    assert complete("an") == ["analyze"]
    assert set(complete("analyze", "x.xml", "--")) == options("analyze") | {"--help"}
    assert complete("analyze", "--format", "=", "j") == ["json"]
    assert set(complete("analyze", "--method", "")) == set(re.findall(r"[\w-]+", methods))


main()
