"""A mistake for each cause that the judge or a driver names: where it goes, and its code."""

EXACT_BELIEF = "q1", "a short corridor", "ExactInference.getBeliefDistribution"
AGENT = "q3", "a horseshoe", "GreedyBustersAgent.chooseAction"
START = "q4", "three cells", "ParticleFilter.initializeUniformly"
BELIEF = "q4", "three cells", "ParticleFilter.getBeliefDistribution"
RESAMPLE = "q4", "two particles", "ParticleFilter.observe"
MOVE = "q5", "ghosts that stand still", "ParticleFilter.elapseTime"
JOINT_START = "q6", "a short corridor", "JointParticleFilter.initializeUniformly"

FIRST_BELIEF_FOR_EVER = """shares = DiscreteDistribution.from_samples(self.particles)
return vars(self).setdefault("first", shares)"""
NEVER_CLEARED = """belief = vars(self).setdefault("stored", DiscreteDistribution())
for cell in self.particles:
    belief[cell] += 1
return belief"""
ONE_DRAW_FOR_ALL = """weights = DiscreteDistribution()
for cell in self.particles:
    pacman, jail = gameState.getPacmanPosition(), self.getJailPosition()
    weights[cell] += self.getObservationProb(observation, pacman, cell, jail)
self.particles = [weights.sample()] * self.numParticles"""
DRAWN_FROM_THE_PREDICTION = """moves = self.getPositionDistribution
moved = [moves(gameState, cell).sample() for cell in self.particles]
self.particles = DiscreteDistribution.from_samples(moved).samples(self.numParticles)"""

CASES = {
    "belief-is-none": (EXACT_BELIEF, "pass"),
    "belief-not-a-distribution": (EXACT_BELIEF, "return list(self.beliefs)"),
    "belief-not-a-probability": (EXACT_BELIEF, "return dict.fromkeys(self.beliefs, -1)"),
    "belief-stale": (BELIEF, FIRST_BELIEF_FOR_EVER),
    "belief-unsteady": (BELIEF, NEVER_CLEARED),
    "particles-missing": (START, "self.samples = []"),
    "particles-not-a-list": (START, "self.particles = set(self.legalPositions)"),
    "state-not-a-cell": (START, "self.particles = list(range(self.numParticles))"),
    "particle-is-a-list": (JOINT_START, "self.particles = [list(self.legalPositions[:2])]"),
    "particle-not-a-tuple": (JOINT_START, "self.particles = list(self.legalPositions)"),
    "particle-holds-no-cell": (JOINT_START, "self.particles = [(None, None)]"),
    "particle-of-wrong-length": (JOINT_START, "self.particles = [(self.legalPositions[0],)]"),
    "resampling-noisy": (RESAMPLE, ONE_DRAW_FOR_ALL),
    "moves-not-their-own": (MOVE, DRAWN_FROM_THE_PREDICTION),
    "move-is-none": (AGENT, "pass"),
    "move-illegal": (AGENT, "return 'Up'"),
    "move-not-a-name": (AGENT, "return 3"),
}
