#!/usr/bin/env python3
"""The README's figures, on systems from Slackline's own generator. See docs/performance.md."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

CLASSIC = ("holistic", "offsets", "cpa")
SHAPES = {"DAGs": [], "Chains": ["--chains", "--jitter", "--non-preemptive=40"]}


def run(*command: str | Path) -> str:
    """Status 1 only says that a deadline is not proved."""
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"{command[0]} ended with {done.returncode}")
    return done.stdout


def analyze(cli: Path, system: Path, *options: str) -> list[dict[str, Any]]:
    graphs: list[dict[str, Any]] = json.loads(run(cli, "analyze", "--format=json", *options, system))["graphs"]
    return graphs


def ratios(cli: Path, system: Path) -> list[tuple[float, float, float]]:
    """For each graph: the best classic bound, hpa's and the refined one, each over the longest schedule found."""
    classic = zip(*(analyze(cli, system, "--bounds-only", f"--method={method}") for method in CLASSIC), strict=True)
    best = [min(graph["wcrt"] for graph in graphs if graph["wcrt"] is not None) for graphs in classic]
    return [
        (other / seen["observed"], seen["wcrt"] / seen["observed"], refined["wcrt"] / seen["observed"])
        for other, seen, refined in zip(best, analyze(cli, system, "--search"), analyze(cli, system, "--refine"), strict=True)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cli", type=Path, help="the built slackline-cli")
    parser.add_argument("--systems", type=int, default=10, help="of each shape")
    arguments = parser.parse_args()
    print(f"| Shape | Graphs | The best of {', '.join(CLASSIC)} | hpa | Refined |\n|---|--:|--:|--:|--:|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        system = Path(folder, "system.xml")
        for shape, options in SHAPES.items():
            rows = []
            for seed in range(1, arguments.systems + 1):
                run(arguments.cli, "generate", f"--seed={seed}", *options, "-o", system)
                rows += ratios(arguments.cli, system)
            means = " | ".join(f"{statistics.mean(column):.2f}" for column in zip(*rows, strict=True))
            print(f"| {shape} | {len(rows)} | {means} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
