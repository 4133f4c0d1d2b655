"""One moment of the hunt, described as a Bayes net."""

from ghostbusters import GameState
from ghostbusters.bayes import BayesNet, constructEmptyBayesNet
from ghostbusters.game.sensor import MAX_ERROR

PACMAN = "Pacman"
GHOST0, GHOST1 = "Ghost0", "Ghost1"
OBSERVATION0, OBSERVATION1 = "Observation0", "Observation1"


def constructBayesNet(gameState: GameState) -> BayesNet:
    """Return the Bayes net of Pacman, two ghosts, and the reading that each ghost gives.

    The net has variables, edges and domains, but no probability tables. Use the five names above
    for the variables. A position is any (x, y) of the grid, including the walls. A reading is a
    Manhattan distance that is off by at most MAX_ERROR, and it is never below 0.
    """
    width, height = gameState.layout.width, gameState.layout.height
    # BEGIN ANSWER b1
    cells = [(x, y) for x in range(width) for y in range(height)]
    farthest = (width - 1) + (height - 1)
    readings = list(range(farthest + MAX_ERROR + 1))
    return constructEmptyBayesNet(
        [PACMAN, GHOST0, GHOST1, OBSERVATION0, OBSERVATION1],
        [
            (PACMAN, OBSERVATION0),
            (GHOST0, OBSERVATION0),
            (PACMAN, OBSERVATION1),
            (GHOST1, OBSERVATION1),
        ],
        {
            PACMAN: cells,
            GHOST0: cells,
            GHOST1: cells,
            OBSERVATION0: readings,
            OBSERVATION1: readings,
        },
    )
    # END ANSWER
