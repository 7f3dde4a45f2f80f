"""Each room of hpa includes only itself and the rooms before it."""

import re
import sys
from pathlib import Path

ROOMS = ["prepare", "rules", "solver"]
top = Path(__file__).resolve().parents[2] / "src/analysis/hpa"
faults = []
for place, room in enumerate(ROOMS):
    files = sorted((top / room).glob("*.[ch]"))
    assert files, f"{room} is empty"
    for file in files:
        for header in re.findall(r'#include "analysis/hpa/(.*)"', file.read_text()):
            if header != "sl-hpa-limits.h" and header.split("/")[0] not in ROOMS[: place + 1]:
                faults.append(f"{room}/{file.name} includes {header}")
sys.exit("\n".join(faults) or 0)
