#!/usr/bin/env python3
"""Measures the engine against its goals, as ratios within one run. See docs/performance.md.

The systems come from the referee. With PYCPA naming a copy of pyCPA, that is timed on the same ones.
"""

import argparse
import gzip
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

SKIPPED = 77


def large_system(room: int) -> str:
    """One graph of 1,000 tasks on 16 PEs, and 9 rivals of 100, with the paper's times and random priorities.

    Periods are one to four times a graph's work, times `room`. With a room of 1, the bounds grow without end.
    """
    rng = random.Random(1)
    priorities = rng.sample(range(1900), 1900)
    lines = ['<system format="1" unit="us">', "<platform>", *(f'<pe name="p{p}"/>' for p in range(16)), "</platform>"]
    for g, size in enumerate([1000] + [100] * 9):
        lines.append(f'<graph name="g{g}" period="{int(room * size * 1000 * rng.uniform(1, 4))}">')
        for t in range(size):
            bcet = rng.randint(500, 1000)
            times = f'bcet="{bcet}" wcet="{rng.randint(bcet, bcet * 3 // 2)}"'
            lines.append(f'<task name="t{t}" pe="p{rng.randrange(16)}" priority="{priorities.pop()}" {times}/>')
            recent = range(max(0, t - 16), t)
            fan_in = min(len(recent), rng.choice([1, 1, 2]))
            lines += [f'<edge from="t{before}" to="t{t}"/>' for before in rng.sample(recent, fan_in)]
        lines.append("</graph>")
    return "\n".join([*lines, "</system>"])


def with_controllers(fleet: str) -> str:
    """The fleet with a clock and a lock on each controller, offsets, context switches, and 100 chains of three graphs."""
    rng = random.Random(1)
    system = ElementTree.fromstring(fleet)
    system.set("format", "2")
    platform = system[0]
    starting: dict[str, list[ElementTree.Element]] = {}
    for pe in [pe for pe in platform if pe.attrib["name"].startswith("ecu")]:
        name = pe.attrib["name"]
        pe.set("switch", "2")
        ElementTree.SubElement(platform, "clock", name=name)
        ElementTree.SubElement(platform, "resource", name=name)
        for task in rng.sample(system.findall(f"graph/task[@pe='{name}']"), 3):
            ElementTree.SubElement(task, "section", resource=name, length=str(min(50, int(task.attrib["wcet"]))))
    for graph in system.findall("graph[@activation='periodic']"):
        graph.set("clock", graph[0].attrib["pe"])
        graph.set("offset", str(rng.randrange(0, int(graph.attrib["period"]), 500)))
        starting.setdefault(graph[0].attrib["pe"], []).append(graph)
    routes = [graph for graphs in starting.values() for graph in graphs if graph.find("edge") is not None]
    for number, route in enumerate(routes[:100]):
        chain = ElementTree.SubElement(system, "chain", name=f"c{number}")
        ends = route[0], route.findall("task")[-1]
        before, after = (rng.choice([g for g in starting[end.attrib["pe"]] if g is not route]) for end in ends)
        for graph, task in [(before, before[0]), *((route, task) for task in route.findall("task")), (after, after[0])]:
            ElementTree.SubElement(chain, "step", graph=graph.attrib["name"], task=task.attrib["name"])
    return ElementTree.tostring(system, encoding="unicode")


def output_of(*command: str | Path) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


class Bench:
    def __init__(self, engine: Path, referee: Path, folder: Path) -> None:
        self.engine, self.referee, self.folder = engine, referee, folder
        self.chain_set = referee.parent / "sets/chain.jsonl.gz"
        self.short = False

    def write(self, name: str, xml: str | None = None) -> Path:
        path = self.folder / f"{name}.xml"
        path.write_text(xml or output_of(sys.executable, self.referee / "referee", "show", name))
        return path

    def ours(self, *arguments: str | Path) -> dict[str, Any]:
        figures: dict[str, Any] = json.loads(output_of(self.engine, *arguments))
        return figures

    def report(self, work: str, figures: str, value: float, goal: float, at_most: bool = False) -> None:
        holds = value <= goal if at_most else value >= goal
        self.short |= not holds
        wanted = f"{'at most' if at_most else 'at least'} {goal:g}"
        print(f"| {work} | {figures} | {value:.1f} | {wanted}{'' if holds else ': MISSED'} |", flush=True)

    def against_pycpa(self, work: str, target: str | Path, seconds: float, goal: float) -> None:
        if "PYCPA" not in os.environ:
            print(f"| {work} | {seconds * 1000:.1f} ms | | PYCPA is not set |")
            return
        theirs = float(output_of(sys.executable, self.referee / "peer_pycpa.py", target).splitlines()[-1])
        self.report(f"{work}, times faster than pyCPA", f"{seconds * 1000:.1f} ms against {theirs:.1f} s", theirs / seconds, goal)

    def against_fleet(self, work: str, ours: dict[str, Any], fleet: dict[str, Any], goal: float) -> None:
        figures = f"{ours['seconds'] * 1000:.0f} ms" + f", {ours['unbounded']} unbounded" * bool(ours["unbounded"])
        self.report(f"{work}, time over that of `fleet-72`", figures, ours["seconds"] / fleet["seconds"], goal, True)

    def one_edit(self, name: str) -> None:
        edit = self.ours("edit", self.write(name))
        figures = f"{edit['edited'] * 1000:.1f} ms against {edit['scratch'] * 1000:.0f} ms"
        figures += ", identical" if edit["identical"] else ", DIFFERENT"
        ratio = edit["scratch"] / edit["edited"] if edit["identical"] else 0
        self.report(f"One edit in `{name}`, times faster than from scratch", figures, ratio, 20)

    def run(self) -> None:
        with gzip.open(self.chain_set) as rows:
            chains = [self.write(json.loads(row)["name"]) for row in rows]
        small, big = self.write("fleet-72"), self.write("fleet-720")
        print("| Work | Measured | Result | Goal |\n|---|---|---|---|")
        self.against_pycpa("The `chain` set", self.chain_set, self.ours("analyze", *chains)["seconds"], 100)
        fleet, tenfold = self.ours("analyze", small), self.ours("analyze", big)
        large, endless = (self.ours("analyze", self.write("large", large_system(room))) for room in (10, 1))
        self.against_pycpa("`fleet-72`", "fleet-72", fleet["seconds"], 30)
        self.against_fleet("`fleet-720`", tenfold, fleet, 15)
        memory = f"{tenfold['megabytes']:.0f} MB against {fleet['megabytes']:.0f} MB"
        self.report("`fleet-720`, memory over that of `fleet-72`", memory, tenfold["megabytes"] / fleet["megabytes"], 15, True)
        self.report("`fleet-720`, megabytes", "the whole process", tenfold["megabytes"], 200, True)
        self.against_fleet("1,000 tasks against 9 × 100", large, fleet, 20)
        self.against_fleet("The same with periods too short for a bound", endless, fleet, 20)
        controllers = self.write("controllers", with_controllers(self.write("fleet-81").read_text()))
        self.against_fleet("`fleet-81` with clocks, locks and 100 chains", self.ours("analyze", controllers), fleet, 5)

        self.one_edit("fleet-720")
        search = self.ours("search", self.write("dag-7"))
        figures = f"{search['two']:.2f} s against {search['one']:.2f} s"
        self.report("`simulate` of `dag-7`, times faster on two cores", figures, search["one"] / search["two"], 1.7)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", type=Path, help="the built sl-engine")
    parser.add_argument("referee", type=Path, help="the referee's folder")
    arguments = parser.parse_args()
    if not (arguments.referee / "referee").exists():
        print(f"There is no referee in {arguments.referee}")
        return SKIPPED
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.engine.resolve(), arguments.referee.resolve(), Path(folder))
        bench.run()
    return int(bench.short)


if __name__ == "__main__":
    sys.exit(main())
