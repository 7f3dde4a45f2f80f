#!/usr/bin/env python3
"""Times slack and optimize on the referee's shapes, in CPU seconds. See docs/advice.md.

With RELEASE_CLI naming the slackline-cli of release 1.0, that is timed too, and each ratio stands beside its goal.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SKIPPED = 77
GOALS = {"slack flat-100": 30, "slack car-200": 10, "optimize graph-50": 10}


def measure(cli: str | Path, command: str, path: Path) -> tuple[float, dict[str, Any]]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run([cli, command, "--format=json", path], check=False, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, json.loads(run.stdout)


def describe(answer: dict[str, Any]) -> str:
    if "after" in answer:
        return f"{answer['after']['proved']} proved, least slack {answer['after']['least_slack']:.4%}"
    return f"{len(answer['figures'])} figures"


def is_no_worse(ours: dict[str, Any], theirs: dict[str, Any]) -> bool:
    if "after" in ours:
        return all(ours["after"][key] >= theirs["after"][key] for key in ("proved", "least_slack"))
    return len(ours["figures"]) >= len(theirs["figures"])


def run_row(cli: Path, referee: Path, work: str, folder: Path) -> bool:
    command, name = work.split()
    path = folder / f"{name}.xml"
    path.write_bytes(subprocess.run([sys.executable, referee, "show", name], check=True, capture_output=True).stdout)
    seconds, ours = measure(cli, command, path)
    if "RELEASE_CLI" not in os.environ:
        print(f"| `{work}` | {seconds:.2f} s, {describe(ours)} | RELEASE_CLI is not set | | |", flush=True)
        return True
    old_seconds, theirs = measure(os.environ["RELEASE_CLI"], command, path)
    holds = old_seconds / seconds >= GOALS[work] and is_no_worse(ours, theirs)
    print(
        f"| `{work}` | {seconds:.2f} s, {describe(ours)} | {old_seconds:.1f} s, {describe(theirs)} "
        f"| {old_seconds / seconds:.1f} | at least {GOALS[work]}{'' if holds else ': MISSED'} |",
        flush=True,
    )
    return holds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path, help="the built slackline-cli")
    parser.add_argument("referee", type=Path, help="the referee's folder")
    parser.add_argument("--only", choices=GOALS, help="one row")
    arguments = parser.parse_args()
    if not (arguments.referee / "referee").exists():
        print(f"There is no referee in {arguments.referee}")
        return SKIPPED
    print("| Work | Now | Release 1.0 | Times faster | Goal |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        rows = [arguments.only] if arguments.only else GOALS
        held = [run_row(arguments.cli.resolve(), arguments.referee / "referee", work, Path(folder)) for work in rows]
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
