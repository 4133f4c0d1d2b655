"""## q7: joint elapse (4 points)

Write `elapseTime`. In each particle the ghosts move in order, and each sees the moves made before
its own:

    xᵢ' ~ P(xᵢ' | x₁', …, xᵢ₋₁', xᵢ, …, xₖ)

`self.getPositionDistribution(gameState, cells, i)` is that distribution for ghost i, where `cells`
is a list or a tuple of all the ghosts' cells. Your particles must be tuples again at the end.

```sh
python -m autograder -q q7
python -m ghostbusters -l crowd -g dispersing --inference joint -s
```
"""

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q7",
    "joint elapse",
    4,
    "JointParticleFilter",
    partner="q6",
    criteria=(
        Criterion("move", "in each particle, every ghost makes its move"),
        Criterion("turns", "observe can go on from what it leaves"),
    ),
    examine=check_filter,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.joint",
    text=__doc__,
    modes=("elapse", "turns"),
)
