#!/usr/bin/env python3
"""Plants one fault at a time in a copy of a source file, and shows that a test catches each. See docs/solver.md.

With --checker, it shows instead that slackline-check rejects the certificate wherever a fault of hpa lowers a bound.
It links the tests of a build folder again, elsewhere. Without a folder it only sees that every fault still applies.
"""

import argparse
import json
import math
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[2]
CLI, CHECKER = "src/cli/slackline-cli", "src/cli/slackline-check"
TESTS = {
    "hpa-claims": "tests/hpa/test-claims",
    "hpa-bounds": "tests/hpa/test-bounds",
    "hpa-controllers": "tests/hpa/test-controllers",
    "hpa-reuse": "tests/hpa/test-reuse",
    "hpa-never-give-up": "tests/hpa/test-never-give-up",
    "refine": "tests/refine/test-refine",
}


class Fault(NamedTuple):
    rule: str
    file: str  # within src/analysis
    right: str
    wrong: str
    test: str = "hpa-claims"  # which is to catch it


FAULTS = [
    Fault("precedence by priority", "hpa/prepare/sl-precedence.c", "is_released_by (graph, &cluster->tasks[*other], task->before_start)", "is_released_by (graph, task, task->before_start)"),
    Fault("the distance after a paced task", "hpa/rules/sl-demand.c", "execute_jobs (demand->distances[i], 0,", "execute_jobs (2 * demand->distances[i], 0,", "hpa-controllers"),
    Fault("no distance where starts repeat", "hpa/rules/sl-busy-period.c", "period->demands[d].distances = NULL;", "continue;", "hpa-controllers"),
    Fault("a rival's phase", "hpa/rules/sl-demand.c", "for (int phase = 1; phase < demand->n_phases; phase++)", "for (int phase = 2; phase < demand->n_phases; phase++)"),
    Fault("gates", "hpa/rules/sl-demand.c", "gated &= local && ", "gated &= "),
    Fault("earlier own jobs in a busy period", "hpa/rules/sl-busy-period.c", "return MAX (earlier, 0) + MAX (later, 0);", "return MAX (later, 0);"),
    Fault("counted rivals", "hpa/rules/sl-counted-rivals.c", "sl_count_before (length + window->closed + spread, period)", "sl_count_before (length + window->closed, period)"),
    Fault("the mark's cut", "hpa/rules/sl-rival.c", "if (!rival->chosen.at_first)\n    rival->cut", "if (FALSE)\n    rival->cut"),
    Fault("slack at inner positions", "hpa/rules/sl-rival.c", "cell.position, release - rival->slack)", "cell.position, release)"),
    Fault("a tying mark", "hpa/rules/sl-rival.c", "? task->earliest_start", "? task->earliest_finish"),
    Fault("overlapping instances", "hpa/rules/sl-rival.c", "sl_rival_overlaps (rival, rival->latest[i].finish)", "FALSE"),
    Fault("the projected forest", "hpa/rules/sl-projection.c", "sl_task_set_has (task->before_start, graph, graph->first + projection->jobs[other])", "TRUE"),
    Fault("own jobs of earlier instances", "hpa/rules/sl-own-delay.c", "return reach <= period ? 0 :", "return reach <= 2 * period ? 0 :"),
    Fault("blocking", "hpa/rules/sl-blocking.c", "best->count--;", "best->count = 0;"),
    Fault("the split's excess", "hpa/rules/sl-blocking.c", "sum += split->excess;", "sum += split->excess / 2;"),
    Fault("local stretches", "hpa/rules/sl-path-window.c", "task->level < window->levels[1] || ", ""),
    Fault("recent busy periods", "hpa/rules/sl-stretch.c", "MAX (busy->recent_shares[r], busy->old_wait)", "busy->recent_shares[r] / 2"),
    Fault("the wide window", "hpa/rules/sl-wide-window.c", "SlTime reach = sl_time_add (length, spread);", "SlTime reach = MIN (length, spread);"),
    Fault("the sweep's phases", "hpa/rules/sl-sweep-window.c", "stop->early - late - PERIOD_PARTS / LANES", "stop->early - early - (late < 0)"),
    Fault("the sweep's own instances", "hpa/rules/sl-sweep-window.c", "(activation <= 0 && over)", "over"),
    Fault("all work", "hpa/rules/sl-all-work.c", "sl_time_add (length + closed, cluster->graphs[g].jitter)", "length + closed"),
    Fault("independent tasks", "hpa/rules/sl-independent.c", "task->rival_blocking, TRUE, limit", "task->rival_blocking, FALSE, limit", "hpa-never-give-up"),
    Fault("the fixed point", "hpa/solver/sl-fixed-point.c", "group && solver->n_graphs > 1", "group && solver->n_graphs < 0"),
    Fault("the period as the assumption", "hpa/solver/sl-fixed-point.c", "within_period && is_assumed_within_period (solution, graph)", "within_period || is_assumed_within_period (solution, graph)"),
    Fault("counted blockers", "hpa/rules/sl-blocking.c", "counts_blockers |= matched < each", "counts_blockers = FALSE", "hpa-bounds"),
    Fault("reuse after an edit", "hpa/solver/sl-reuse.c", "group->top_level);", "G_MININT);", "hpa-reuse"),
    Fault("events of one instant", "refine/sl-events.c", "if (keep_tangled (events, set) == set)", "if (FALSE)", "refine"),
    Fault("a preempted job's finish", "refine/sl-queues.c", "shift.most += task->wcet;", "shift.most += task->bcet;", "refine"),
    Fault("blocking in an opening", "refine/sl-openings.c", ".task].graph != 0 &&", ".task].graph < 0 &&", "refine"),
    Fault("the first overrun", "refine/sl-explore-late.c", "drained += scope->tasks[t].wcet;", "drained -= 1;", "refine"),
    Fault("overruns of others", "refine/sl-refine.c", "g < piece->scope->n_graphs && in_period[piece->graph]", "g < 0", "refine"),
    Fault("later instances in the outlook", "refine/sl-outlook.c", "if (stage == 0 && next_phase", "if (stage < 0 && next_phase", "refine"),
]  # fmt: skip


class Build:
    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.scratch = folder, scratch
        self.compiles = json.loads((folder / "compile_commands.json").read_text())
        self.tests = {test["name"]: test for test in json.loads((folder / "meson-info/intro-tests.json").read_text())}

    def run(self, *command: str | Path) -> str:
        return subprocess.run([str(word) for word in command], cwd=self.folder, stdout=subprocess.PIPE, text=True, check=True).stdout

    def compile(self, fault: Fault) -> Path:
        source, built = self.scratch / "src/analysis" / Path(fault.file).name, self.scratch / "fault.o"
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text((TOP / "src/analysis" / fault.file).read_text().replace(fault.right, fault.wrong))
        words = shlex.split(next(row["command"] for row in self.compiles if row["file"].endswith(f"analysis/{fault.file}")))
        self.run(*words[: words.index("-MD")], "-w", "-o", built, "-c", source)
        return built

    def link(self, target: str, *objects: Path) -> Path:
        """An object that comes before the libraries takes the place of theirs."""
        program = self.scratch / "program"
        words = shlex.split(self.run("ninja", "-t", "commands", target).splitlines()[-1])
        place = words.index("-o")
        self.run(*words[:place], "-o", program, *objects, *words[place + 2 :])
        return program

    def passes(self, test: str, *objects: Path) -> bool:
        program = self.link(TESTS[test], *objects)
        return subprocess.run([program], env=os.environ | self.tests[test]["env"], capture_output=True, check=False).returncode == 0


def certify(cli: Path, system: Path, certificate: Path) -> list[float] | None:
    """The claimed bounds, or None where an assertion stops the engine."""
    command = [cli, "analyze", "--bounds-only", "--certificate", certificate, system]
    if subprocess.run(command, capture_output=True, check=False).returncode not in (0, 1):
        return None
    return [math.inf if graph["wcrt"] is None else graph["wcrt"] for graph in json.loads(certificate.read_text())["graphs"]]


def list_systems(build: Build) -> list[Path]:
    """The cases, and random systems of each shape."""
    shapes = [[], ["--chains"], ["--jitter", "--non-preemptive=50"], ["--tasks=9", "--graphs=2", "--pes=2", "--jitter", "--non-preemptive=30"]]
    systems = sorted([*TOP.glob("tests/cases/*.xml"), *TOP.glob("tests/hpa/*.xml")])
    for seed in range(60):
        systems.append(build.scratch / f"random-{seed}.xml")
        build.run(CLI, "generate", f"--seed={seed}", *shapes[seed % len(shapes)], "-o", systems[-1])
    return systems


def show_checker(build: Build, faults: list[Fault]) -> int:
    build.run("ninja", CLI, CHECKER)
    certificate = build.scratch / "certificate.json"
    right = {system: certify(build.folder / CLI, system, certificate) for system in list_systems(build)}
    accepted = 0
    for fault in faults:
        cli, lowered, rejected = build.link(CLI, build.compile(fault)), 0, 0
        for system, bounds in right.items():
            wrong = certify(cli, system, certificate)
            if wrong and bounds and any(claim < bound for claim, bound in zip(wrong, bounds, strict=True)):
                lowered += 1
                rejected += subprocess.run([build.folder / CHECKER, system, certificate], capture_output=True, check=False).returncode == 1
        accepted += lowered - rejected
        print(f"{fault.rule:36} lowers a bound in {lowered:3} of {len(right)} systems, and {rejected:3} are rejected", flush=True)
    return int(accepted > 0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, nargs="?", help="a build folder")
    parser.add_argument("words", nargs="*", help="only the faults whose rule has one of these")
    parser.add_argument("--checker", action="store_true", help="try the checker, and not the tests")
    arguments = parser.parse_args()
    faults = [fault for fault in FAULTS if any(word in fault.rule for word in arguments.words or [""])]
    stale = [fault.rule for fault in faults if (TOP / "src/analysis" / fault.file).read_text().count(fault.right) != 1]
    if stale:
        sys.exit("These faults no longer apply in just one place: " + "; ".join(stale))
    if not arguments.build:
        return 0

    with tempfile.TemporaryDirectory() as scratch:
        build = Build(arguments.build.resolve(), Path(scratch))
        if arguments.checker:
            return show_checker(build, [fault for fault in faults if fault.file.startswith("hpa/")])
        tests = sorted({fault.test for fault in faults})
        build.run("ninja", CLI, *(TESTS[test] for test in tests))
        failing = [test for test in tests if not build.passes(test)]
        if failing:
            sys.exit("These fail without a fault: " + ", ".join(failing))
        missed = 0
        for fault in faults:
            caught = not build.passes(fault.test, build.compile(fault))
            missed += not caught
            print(f"{fault.rule:36} {'caught' if caught else 'MISSED'} by {fault.test}", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
