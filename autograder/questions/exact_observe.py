"""## q1: exact observe (3 points)

In `exact.py`, `self.beliefs` holds B(x), the probability that the ghost is in cell x. Write
`observe`, so that it takes in a reading r by Bayes' rule:

    B'(x) = P(r | x) B(x) / Σᵤ P(r | u) B(u)

A reading of `None` puts all belief in the jail, even if the jail had none before.

```sh
python -m autograder -q q1
python -m ghostbusters -l ring -p random -g stationary --skip elapse -s --max-turns 60
```

Watch a ring form around Pacman, and shrink to a point as he moves. `-s` shows the true ghost.
"""

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q1",
    "exact observe",
    3,
    "ExactInference",
    criteria=(
        Criterion("start", "every legal position is equally likely", given=True),
        Criterion("weigh", "a reading gives prior × likelihood, normalized"),
        Criterion("capture", "a reading of None puts all belief in the jail"),
    ),
    examine=check_filter,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.exact",
    text=__doc__,
    modes=("observe",),
)
