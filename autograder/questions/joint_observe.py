"""## q6: joint start and observe (4 points)

Ghosts that avoid each other cannot be tracked one at a time. In `joint.py`, a particle is a tuple
with one cell for each of `self.numGhosts` ghosts, and `observation` is a tuple with one reading for
each. Here ghosts count from 0, and ghost i's jail is `self.getJailPosition(i)`.

- `initializeUniformly` makes `self.numParticles` particles, with every tuple of legal positions
  equally likely. Ghosts may share a cell. There are usually far more tuples than particles.
- `observe` weighs and resamples as before. The readings are independent, so:

      w(x₁, …, xₖ) = Πᵢ P(rᵢ | xᵢ)

  If every weight is 0, start again from uniform. A ghost that reads `None` must be in its jail in
  every particle afterwards, also after such a restart. You may move it there before you weigh, which
  keeps what you know of the other ghosts, or leave it to `getObservationProb`.

```sh
python -m autograder -q q6
python -m ghostbusters -l crowd -p random -g stationary --inference joint --skip elapse -s --max-turns 60
```
"""  # noqa: E501

from autograder.checks.filters import check_filter
from autograder.exam import Criterion, Exam, Question

_ROOM = "%%%%%%%%\n%PGGG  %\n%      %\n%      %\n%      %\n%%%%%%%%"
_MOST_BYTES = 300_000
"""For a start with ten particles in that room. Its 13,824 tuples take three times as much."""


def examine(exam: Exam) -> str:
    """The scenes, and then a look at how the start would fare on a large maze."""
    summary, start = check_filter(exam), exam.verdicts["start"]
    if start.tried and not start.failure:
        used = exam.student.ask("appetite", maze=_ROOM).results
        if used and isinstance(used[0], int) and used[0] > _MOST_BYTES:
            start.advice.append(
                "Your start lists every tuple of cells. That is right, but a large maze has too "
                "many: four ghosts on 300 cells make 8 billion. Draw each particle's cells instead."
            )
    return summary


QUESTION = Question(
    "q6",
    "joint start and observe",
    4,
    "JointParticleFilter",
    criteria=(
        Criterion("start", "every tuple of legal positions is equally likely"),
        Criterion("weigh", "weights multiply over the ghosts, and new particles follow them"),
        Criterion(
            "capture", "a ghost that reads None ends in its jail, and the others are weighed"
        ),
        Criterion("restart", "it starts again when every weight is 0"),
        Criterion("belief", "the belief is each state's share of the particles", given=True),
    ),
    examine=examine,
    driver="autograder.drivers.filters",
    answer="ghostbusters.inference.joint",
    text=__doc__,
    modes=("observe",),
)
