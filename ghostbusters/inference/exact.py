"""Exact inference: the forward algorithm, with one probability for each cell."""

# BEGIN ANSWER SUPPORT
from collections import defaultdict

# END ANSWER
from ghostbusters import Belief, Cell, DiscreteDistribution, GameState, InferenceModule, Reading

# BEGIN ANSWER SUPPORT
from ghostbusters.errors import ImpossibleEvidence

# END ANSWER


class ExactInference(InferenceModule):
    """Tracks one ghost exactly. `self.beliefs` is B(x), the probability that it is in cell x."""

    beliefs: Belief

    def initializeUniformly(self, gameState: GameState) -> None:
        """Every legal position is equally likely."""
        self.beliefs = DiscreteDistribution(dict.fromkeys(self.legalPositions, 1.0))
        self.beliefs.normalize()

    def observe(self, observation: Reading, gameState: GameState) -> None:
        """Bayes' rule: B'(x) ∝ P(reading | x) B(x). A reading of None means the jail."""
        # BEGIN ANSWER q1
        pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
        if observation is None:
            self.beliefs = DiscreteDistribution({jail: 1.0})
            return
        posterior: Belief = DiscreteDistribution()
        for cell, prior in self.beliefs.items():
            if weight := self.getObservationProb(observation, pacman, cell, jail) * prior:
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
        """One step of time: B'(x') = Σₓ P(x' | x) B(x)."""
        # BEGIN ANSWER q2
        transition = self.transition_table(gameState)
        predicted: dict[Cell, float] = defaultdict(float)
        for cell, weight in self.beliefs.items():
            for successor, chance in transition(cell):
                predicted[successor] += chance * weight
        self.beliefs = DiscreteDistribution(predicted)
        # END ANSWER

    def getBeliefDistribution(self) -> Belief:
        """A copy of B, so that no caller can change the filter's own."""
        return self.beliefs.copy()
