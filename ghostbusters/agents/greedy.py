"""The greedy hunter: head for the nearest of the ghosts' likeliest cells."""

from ghostbusters import Action, Actions, BustersAgent, GameState


class GreedyBustersAgent(BustersAgent):
    """Acts as if each ghost were exactly where its belief peaks."""

    def chooseAction(self, gameState: GameState) -> Action:
        """Of the free ghosts' likeliest cells take the nearest, and move closest to it."""
        # BEGIN ANSWER q3
        pacman, distance = gameState.getPacmanPosition(), self.distancer.getDistance
        living = gameState.getLivingGhosts()[1:]
        peaks = [belief.argMax() for i, belief in enumerate(self.ghostBeliefs) if living[i]]
        target = min(peaks, key=lambda peak: distance(peak, pacman), default=pacman)
        actions = gameState.getLegalPacmanActions()
        if distance(target, pacman) == float("inf"):  # Walled off: wander, to hear something new.
            return self.rng.choice(actions)
        return min(actions, key=lambda move: distance(Actions.getSuccessor(pacman, move), target))
        # END ANSWER
