"""Exact inference: the forward algorithm, which keeps one probability for each cell."""

# BEGIN ANSWER SUPPORT
from collections import defaultdict

# END ANSWER
from ghostbusters import Belief, Cell, DiscreteDistribution, GameState, InferenceModule, Reading

# BEGIN ANSWER SUPPORT
from ghostbusters.errors import ImpossibleEvidence

# END ANSWER


class ExactInference(InferenceModule):
    """A filter that tracks one ghost exactly.

    `self.beliefs` is the belief B. B(x) is the probability that the ghost is in cell x, given all
    the readings so far.
    """

    beliefs: Belief

    def initializeUniformly(self, gameState: GameState) -> None:
        """Start with a belief in which every legal position is equally likely."""
        self.beliefs = DiscreteDistribution(dict.fromkeys(self.legalPositions, 1.0))
        self.beliefs.normalize()

    def observe(self, observation: Reading, gameState: GameState) -> None:
        """Update the belief with a reading, by Bayes' rule: B'(x) = P(reading | x) B(x) / total.

        A reading of None means that the ghost has been captured, so it is certainly in its jail.
        """
        # BEGIN ANSWER q1
        pacman = gameState.getPacmanPosition()
        jail = self.getJailPosition()
        if observation is None:
            self.beliefs = DiscreteDistribution({jail: 1.0})
            return
        posterior: Belief = DiscreteDistribution()
        for cell, prior in self.beliefs.items():
            weight = self.getObservationProb(observation, pacman, cell, jail) * prior
            if weight:  # Leaving out the impossible cells saves work in later turns.
                posterior[cell] = weight
        if not posterior:
            raise ImpossibleEvidence(
                f"the reading {observation!r}, heard at {pacman}, is impossible: "
                f"no cell where ghost {self.index} may be could give it"
            )
        posterior.normalize()
        self.beliefs = posterior
        # END ANSWER

    def elapseTime(self, gameState: GameState) -> None:
        """Advance the belief by one move of the ghost: B'(x') = Σₓ P(x' | x) B(x)."""
        # BEGIN ANSWER q2
        # transition(cell) is a faster getPositionDistribution(gameState, cell).items().
        transition = self.transition_table(gameState)
        predicted: dict[Cell, float] = defaultdict(float)
        for cell, weight in self.beliefs.items():
            for successor, chance in transition(cell):
                predicted[successor] += chance * weight
        self.beliefs = DiscreteDistribution(predicted)
        # END ANSWER

    def getBeliefDistribution(self) -> Belief:
        """Return a copy of the belief, so that the caller cannot change the filter's own."""
        return self.beliefs.copy()
