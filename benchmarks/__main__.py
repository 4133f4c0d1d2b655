"""`python -m benchmarks [PART ...]`."""

import platform
import sys

from benchmarks import agents, grader, peers, scaling, steps
from benchmarks.clock import unit
from benchmarks.mazes import ORIGINALS

PARTS = {"steps": steps, "grader": grader, "peers": peers, "scaling": scaling, "agents": agents}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PARTS.keys():
        sys.exit(f"There is no part {unknown.pop()!r}. The parts are {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}. ", end="")
    print(f"One unit is {1000 * min(unit() for _ in range(50)):.2f} ms.")
    if not ORIGINALS.is_dir():
        print("The original mazes are absent, so the built-in ones of the same names stand in.")
    for name in sys.argv[1:] or PARTS:
        print(f"\n{PARTS[name].__doc__}")
        for line in PARTS[name].run():
            print(f"  {line}", flush=True)
