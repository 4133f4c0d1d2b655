from ghostbusters import Actions, BustersAgent


class GreedyBustersAgent(BustersAgent):
    def chooseAction(self, gameState):
        pacman = gameState.getPacmanPosition()
        living = gameState.getLivingGhosts()
        beliefs = [b for i, b in enumerate(self.ghostBeliefs) if living[i + 1]]
        peaks = [belief.argMax() for belief in beliefs]
        target = min(peaks, key=lambda peak: self.distancer.getDistance(pacman, peak))
        options = []
        for action in gameState.getLegalPacmanActions():
            successor = Actions.getSuccessor(pacman, action)
            options.append((self.distancer.getDistance(successor, target), action))
        return min(options)[1]
