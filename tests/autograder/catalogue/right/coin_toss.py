"""A greedy agent that breaks every tie at random, and never stops."""

import random

from ghostbusters import Actions, BustersAgent


def least(options, cost):
    return min(options, key=lambda option: (cost(option), random.random()))


class GreedyBustersAgent(BustersAgent):
    def chooseAction(self, gameState):
        here, distance = gameState.getPacmanPosition(), self.distancer.getDistance
        heard = zip(self.ghostBeliefs, gameState.getNoisyGhostDistances(), strict=True)
        peaks = [least(b, lambda c, b=b: -b[c]) for b, reading in heard if reading is not None]
        target = least(peaks, lambda peak: distance(here, peak))
        moves = [move for move in gameState.getLegalPacmanActions() if move != "Stop"]
        return least(moves, lambda move: distance(Actions.getSuccessor(here, move), target))
