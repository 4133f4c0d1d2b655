"""Stand-ins for Berkeley's ghost agents, which move as ours do."""

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins.game import Actions, Agent
from autograder.editions.berkeley.stand_ins.gaps import StandIn
from autograder.editions.berkeley.stand_ins.state import State
from ghostbusters import Action
from ghostbusters.game import ghosts
from ghostbusters.game.geometry import is_jail


class GhostAgent(Agent, StandIn, ghostbusters.GhostAgent):
    """`ours` is the ghost whose habits it has."""

    habits: type[ghostbusters.GhostAgent] = ghosts.RandomGhost

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.ours = self.habits(index)

    def getDistribution(self, state: State) -> util.Counter:
        """The chance of each move, from where the state supposes this ghost to be."""
        cell, moves = state.getGhostPosition(self.index), state.getLegalActions(self.index)
        ends = [Actions.getSuccessor(cell, move) for move in moves]
        others = [c for i, c in state.supposed.items() if i + 1 != self.index and not is_jail(c)]
        weights = self.ours.weigh_moves(cell, ends, state.getPacmanPosition(), others)
        chances = util.Counter(pair for pair in zip(moves, weights, strict=True) if pair[1])
        chances.normalize()
        return chances

    def getAction(self, state: State) -> Action:
        action: Action = self.getDistribution(state).sample()
        return action


KINDS = {
    kind: type(kind.__name__, (GhostAgent,), {"habits": kind})
    for kind in ghosts.GHOST_KINDS.values()
}


def dressed(ours: ghostbusters.GhostAgent) -> GhostAgent:
    """One of our ghosts, as Berkeley's code expects it."""
    ghost: GhostAgent = KINDS.get(type(ours), GhostAgent)(ours.index)
    ghost.ours = ours
    return ghost
