"""A greedy agent, which heads for the nearest of the ghosts' likeliest cells."""

from ghostbusters import Action, Actions, BustersAgent, GameState


class GreedyBustersAgent(BustersAgent):
    """An agent that acts as if each ghost were certainly in its likeliest cell."""

    def chooseAction(self, gameState: GameState) -> Action:
        """Return a legal move that brings Pacman closest to his target.

        Take the likeliest cell of each ghost that is still free. The target is the one of those
        cells that is nearest to Pacman. All distances are measured through the maze.
        """
        # BEGIN ANSWER q3
        pacman = gameState.getPacmanPosition()
        actions = gameState.getLegalPacmanActions()
        is_free = gameState.getLivingGhosts()[1:]  # Entry 0 stands for Pacman.
        distance = self.distancer.getDistance

        likeliest = [belief.argMax() for i, belief in enumerate(self.ghostBeliefs) if is_free[i]]
        target = min(likeliest, key=lambda cell: distance(cell, pacman), default=pacman)
        if distance(target, pacman) == float("inf"):
            # No path leads to the target, so wander and wait for new readings.
            return self.rng.choice(actions)
        return min(actions, key=lambda move: distance(Actions.getSuccessor(pacman, move), target))
        # END ANSWER
