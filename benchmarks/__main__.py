"""Print the tables of docs/performance.md."""

import argparse
import platform

from benchmarks import agents, grader, lessons, peers, robot, scaling, steps, tracking
from benchmarks.clock import unit
from benchmarks.mazes import ORIGINALS
from ghostbusters.cli.shell import one_of, whole_number

PARTS = {
    "steps": steps,
    "tracking": tracking,
    "grader": grader,
    "peers": peers,
    "scaling": scaling,
    "agents": agents,
    "lessons": lessons,
    "robot": robot,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", type=one_of(PARTS), nargs="*", help=", ".join(PARTS))
    parser.add_argument("--games", type=whole_number(2, 10**6), default=500, help="for agents")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}. ", end="")
    print(f"One unit is {1000 * min(unit() for _ in range(50)):.2f} ms.")
    if not ORIGINALS.is_dir():
        print("The original mazes are absent, so the built-in ones of the same names stand in.")
    for name in options.parts or PARTS:
        print(f"\n{PARTS[name].__doc__}\n")
        for line in agents.run(options.games) if name == "agents" else PARTS[name].run():
            print(line, flush=True)
