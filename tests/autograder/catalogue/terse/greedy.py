from ghostbusters import Actions, BustersAgent


class GreedyBustersAgent(BustersAgent):
    def chooseAction(self, gameState):
        me = gameState.getPacmanPosition()
        goal, shortest = None, float("inf")
        for k in range(len(self.ghostBeliefs)):
            if not gameState.getLivingGhosts()[k + 1]:
                continue
            spot = max(self.ghostBeliefs[k], key=self.ghostBeliefs[k].get)
            way = self.distancer.getDistance(me, spot)
            if way < shortest:
                goal = spot
                shortest = way
        best, least = None, float("inf")
        for move in gameState.getLegalPacmanActions():
            left = self.distancer.getDistance(Actions.getSuccessor(me, move), goal)
            if left < least:
                best = move
                least = left
        return best
