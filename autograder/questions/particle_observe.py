"""## q4: particle start and observe (3 points)

In `particle.py`, the belief is `self.particles`: a list of exactly `self.numParticles` cells, in
which the same cell may stand many times.

- `initializeUniformly` spreads them evenly over `self.legalPositions`: no two cells' counts differ
  by more than 1. The numbers may not divide, and there may be fewer particles than cells.
- `observe` gives each particle a weight, and then draws a new list in proportion to the weights:

      w(x) = P(r | x)      P(a new particle is in x) ∝ (particles now in x) · w(x)

  A reading of `None` sends every particle to the jail. If every weight is 0, the particles have
  lost the ghost: start again from uniform, and do not weigh the new ones.

Draw with `sample()`, `samples(n)` or Python's `random`. Any unbiased way passes if it is no noisier
than independent draws. Once it works, try `self.resample(weights, n, self.rng)`, which is quieter.
It takes a list of weights, and returns n places in that list.

```sh
python -m autograder -q q4
python -m ghostbusters -l ring -p random -g stationary --inference particle --skip elapse -s --max-turns 60
```
"""  # noqa: E501

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q4",
    "particle start and observe",
    3,
    "ParticleFilter",
    criteria=(
        Criterion("start", "numParticles particles are spread evenly"),
        Criterion("weigh", "new particles are drawn in proportion to their weights"),
        Criterion("capture", "a reading of None sends them to the jail"),
        Criterion("restart", "it starts again when every weight is 0"),
        Criterion("belief", "the belief is each state's share of the particles", given=True),
    ),
    examine=check_filter,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.particle",
    text=__doc__,
    modes=("observe",),
)
