#!/usr/bin/env python3
"""Measures the analysis, its advice and its checker on the shapes of real systems, against release 1.0 in the same run. See docs/performance.md.

RELEASE_CLI names that release's slackline-cli, and RELEASE_ENGINE its sl-engine. Rows that need one are left out
without it.
"""

import argparse
import gzip
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

sys.dont_write_bytecode = True
from run import SKIPPED, Bench, output_of  # noqa: E402


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    output: bytes


def run_once(*command: str | Path) -> Cost:
    """The peak memory is at least that of this script, from which the child is forked."""
    with tempfile.TemporaryFile() as output:
        began = time.monotonic()
        process = subprocess.Popen([str(word) for word in command], stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            sys.exit(f"{command[0]} ended with {process.returncode}")
        output.seek(0)
        return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, output.read())


def least(runs: int, *command: str | Path) -> Cost:
    costs = [run_once(*command) for _ in range(runs)]
    return costs[0]._replace(cpu=min(cost.cpu for cost in costs), wall=min(cost.wall for cost in costs))


def faster(bench: Bench, work: str, ours: float, theirs: float, goal: float) -> None:
    bench.report(f"{work}, times faster", f"{ours * 1000:.0f} ms against {theirs * 1000:.0f} ms", theirs / ours, goal)


def on_its_own(bench: Bench, cli: Path) -> None:
    small, large = (run_once(cli, "analyze", bench.write(name)) for name in ("flat-1000", "flat-4000"))
    bench.report("`analyze flat-1000`, megabytes of text", "", len(small.output) / 1e6, 2, True)
    memory = f"{large.megabytes:.0f} MB against {small.megabytes:.0f} MB"
    bench.report("`analyze flat-4000`, memory over that of `flat-1000`", memory, large.megabytes / small.megabytes, 4, True)
    bench.one_edit("car-5000")
    dag = bench.write("dag-7")
    refine, search = (run_once(cli, "analyze", flag, dag).cpu for flag in ("--refine", "--search"))
    bench.report("`--refine` of `dag-7`, time over that of `--search`", f"{refine:.1f} s against {search:.1f} s", refine / search, 3, True)


def against_cli(bench: Bench, cli: Path, release: str) -> None:
    flat, fleet, car = (bench.write(name) for name in ("flat-2000", "fleet-72", "car-500"))
    ours, theirs = least(3, cli, "analyze", "--bounds-only", flat), least(1, release, "analyze", "--bounds-only", flat)
    faster(bench, "`analyze --bounds-only flat-2000`", ours.cpu, theirs.cpu, 20)
    ours, theirs = (least(9, program, "analyze", fleet) for program in (cli, release))
    faster(bench, "`analyze fleet-72` in wall time", ours.wall, theirs.wall, 2)
    ours, theirs = (run_once(program, "analyze", "--search", "--format=json", car) for program in (cli, release))
    faster(bench, "`analyze --search car-500`", ours.cpu, theirs.cpu, 3)
    seen, before = (sum(graph["observed"] for graph in json.loads(cost.output)["graphs"]) for cost in (ours, theirs))
    bench.report("The same, length of its schedules in percent", "", 100 * seen / before, 100)


def advice_against_cli(bench: Bench, cli: Path, release: str) -> None:
    for command, name, goal in (("slack", "flat-100", 30), ("slack", "car-200", 10), ("optimize", "graph-50", 10)):
        costs = [run_once(program, command, "--format=json", bench.write(name)) for program in (cli, release)]
        ours, theirs = (json.loads(cost.output) for cost in costs)
        if command == "slack":
            no_worse = len(ours["figures"]) >= len(theirs["figures"])
        else:
            no_worse = all(ours["after"][key] >= theirs["after"][key] for key in ("proved", "least_slack"))
        figures = f"{costs[0].cpu:.2f} s against {costs[1].cpu:.1f} s, {'no worse a' if no_worse else 'a WORSE'} result"
        bench.report(f"`{command} {name}`, times faster", figures, costs[1].cpu / costs[0].cpu * no_worse, goal)


def checking(bench: Bench, cli: Path) -> None:
    for name in ("dag-7", "car-500", "fleet-72", "flat-2000"):
        system = bench.write(name)
        certificate = system.with_suffix(".json")
        certified = least(5, cli, "analyze", "--certificate", certificate, system).cpu
        plain, check = least(5, cli, "analyze", system).cpu, least(5, cli.with_name("slackline-check"), system, certificate).cpu
        figures = f"{check * 1000:.0f} ms against {certified * 1000:.0f} ms, or {plain * 1000:.0f} ms with no certificate"
        bench.report(f"Checking `{name}`, time over that of analysing", figures, check / certified, 1, True)


def against_engine(bench: Bench, release: str) -> None:
    """The release works on one core, so its CPU time stands for its wall time."""
    with gzip.open(bench.chain_set) as rows:
        chains = [bench.write(row["name"]) for row in map(json.loads, rows)]
    fleet = bench.write("fleet-72")
    theirs = json.loads(output_of(release, "analyze", fleet))["seconds"]
    faster(bench, "`fleet-72` in process and in wall time", bench.ours("analyze", fleet)["wall"], theirs, 2)
    car = bench.write("car-5000")
    theirs = json.loads(output_of(release, "edit", car))["edited"]
    faster(bench, "One edit in `car-5000`", bench.ours("edit", car)["edited"], theirs, 20)
    ours, theirs = bench.ours("analyze", *chains)["seconds"], json.loads(output_of(release, "analyze", *chains))["seconds"]
    figures = f"{ours * 1000:.0f} ms against {theirs * 1000:.0f} ms"
    bench.report("The `chain` set, time over the release's", figures, ours / theirs, 2, True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path, help="the built slackline-cli")
    parser.add_argument("engine", type=Path, help="the built sl-engine")
    parser.add_argument("referee", type=Path, help="the referee's folder")
    arguments = parser.parse_args()
    if not (arguments.referee / "referee").exists():
        print(f"There is no referee in {arguments.referee}")
        return SKIPPED
    print("| Work | Measured | Result | Goal |\n|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.engine.resolve(), arguments.referee.resolve(), Path(folder))
        on_its_own(bench, arguments.cli.resolve())
        checking(bench, arguments.cli.resolve())
        if "RELEASE_CLI" in os.environ:
            against_cli(bench, arguments.cli.resolve(), os.environ["RELEASE_CLI"])
            advice_against_cli(bench, arguments.cli.resolve(), os.environ["RELEASE_CLI"])
        if "RELEASE_ENGINE" in os.environ:
            against_engine(bench, os.environ["RELEASE_ENGINE"])
    return int(bench.short)


if __name__ == "__main__":
    sys.exit(main())
