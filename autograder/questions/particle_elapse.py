"""## q5: particle elapse (4 points)

Write `elapseTime`. Each particle makes one move, with a draw of its own:

    x' ~ P(x' | x)

This question starts from your `initializeUniformly`, so do q4 first.

```sh
python -m autograder -q q5
python -m ghostbusters -l smallHunt --inference particle --particles 50 -s
```

With so few particles the filter sometimes loses a ghost and starts again.
"""

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q5",
    "particle elapse",
    4,
    "ParticleFilter",
    partner="q4",
    criteria=(
        Criterion("move", "each particle makes a move of its own"),
        Criterion("turns", "observe can go on from what it leaves"),
    ),
    examine=check_filter,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.particle",
    text=__doc__,
    modes=("elapse", "turns"),
)
