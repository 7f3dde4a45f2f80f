"""Every benchmark starts: it prints its first line, or ends well, or says that it lacks the referee."""

import contextlib
import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

SKIPPED = 77
# What a program prints first when it cannot start.
FAULTS = (b"Traceback", b"ERROR", b"CRITICAL", b"usage:", b"not found")


def fault_of(command: list[str], environment: dict[str, str]) -> str | None:
    """On a terminal, programs print each line at once."""
    ours, theirs = pty.openpty()
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=os.environ | environment, start_new_session=True) as run:
        os.close(theirs)
        line = b""
        with open(ours, "rb", buffering=0) as terminal:
            with contextlib.suppress(OSError):  # it has ended
                while not line.strip() and (line := terminal.readline()):
                    pass
            if not line.strip():
                return None if run.wait() in (0, SKIPPED) else f"it ends with {run.returncode}"
            with contextlib.suppress(ProcessLookupError):
                os.killpg(run.pid, signal.SIGTERM)
            run.wait()
    return line.decode(errors="replace").strip() if any(fault in line for fault in FAULTS) else None


def main() -> int:
    benchmarks = json.loads(Path(sys.argv[1], "meson-info/intro-benchmarks.json").read_text())
    benchmarks = [each for each in benchmarks if each["name"] in sys.argv[2:] or len(sys.argv) == 2]
    print(f"1..{len(benchmarks)}")
    for number, benchmark in enumerate(benchmarks, 1):
        fault = fault_of(benchmark["cmd"], benchmark["env"])
        print(f"{'not ok' if fault else 'ok'} {number} {benchmark['name']}{f': {fault}' if fault else ''}", flush=True)
    return int(not benchmarks)


if __name__ == "__main__":
    sys.exit(main())
