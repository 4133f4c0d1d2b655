"""## q3: the greedy agent (3 points)

In `greedy.py`, write `chooseAction`. Take each free ghost's likeliest cell. Of those cells, choose
the nearest through the maze. Return a legal move that gets closest to it. Break ties as you like.

    targetᵢ = argmaxₓ Bᵢ(x)      move = argminₐ distance(successor(Pacman, a), nearest target)

| in the agent | |
|---|---|
| `self.ghostBeliefs` | one belief for each ghost, counting from 0 |
| `gameState.getLivingGhosts()` | True for each free ghost, counting from **1**: entry 0 is Pacman's |
| `self.distancer.getDistance(a, b)` | the number of moves between two cells, or infinity if there is no way |
| `gameState.getLegalPacmanActions()` | such as `["North", "East", "Stop"]` |
| `Actions.getSuccessor(cell, move)` | where a move leads |

A captured ghost keeps its place in `self.ghostBeliefs`, and its belief there may be anything. Ask
`getLivingGhosts()` which ghosts to ignore.

```sh
python -m autograder -q q3
python -m ghostbusters -l smallHunt
```

The grader gives your agent its own beliefs. The game uses your `exact.py`.
"""  # noqa: E501

from autograder.checks.moves import check_agent
from autograder.exam import Criterion, Question

QUESTION = Question(
    "q3",
    "greedy agent",
    3,
    "GreedyBustersAgent",
    criteria=(
        Criterion("step", "it takes a shortest way to a ghost whose cell is known"),
        Criterion("target", "it heads for the nearest of the likeliest cells"),
        Criterion("capture", "it ignores captured ghosts"),
        Criterion("games", "it does so through whole games, and wins them"),
    ),
    examine=check_agent,
    driver="autograder.drivers.agents",
    answer="ghostbusters.agents.greedy",
    text=__doc__,
)
