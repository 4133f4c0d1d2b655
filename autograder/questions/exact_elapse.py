"""## q2: exact elapse (4 points)

Write `elapseTime`. The ghost makes one move, so belief flows from each cell to its successors:

    B'(x') = Σₓ P(x' | x) B(x)

Build the new belief apart from the old one. The next reading decides the jail's share, so you may
keep that share or drop it. The game uses your `observe` too, so do q1 first.

```sh
python -m autograder -q q2
python -m ghostbusters -l funnel -p random -g south --skip observe -s --max-turns 60
```

With no readings at all, the belief drains south.
"""

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q2",
    "exact elapse",
    4,
    "ExactInference",
    partner="q1",
    criteria=(
        Criterion("move", "belief flows from each cell to its successors"),
        Criterion("turns", "observe can go on from what it leaves"),
    ),
    examine=check_filter,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.exact",
    text=__doc__,
    modes=("elapse", "turns"),
)
