"""Wrong solutions, each a small edit to the plain one.

An entry is: the question that it must lose, words that the feedback must have, and the edits as
old text, new text.
"""

IN2, IN3 = "\n" + " " * 8, "\n" + " " * 12

BAYES = "likelihood * self.beliefs[cell]"
LIKELIHOOD = "self.getObservationProb(observation, pacman, cell, jail)"
PACMAN = "pacman = gameState.getPacmanPosition()"
FIRST_PACMAN = "pacman = vars(self).setdefault('first', gameState.getPacmanPosition())"
MOVES = "self.getPositionDistribution(gameState, old)"
FLOW = "moved[cell] += chance * self.beliefs[old]"
SPREAD = "[cells[k % len(cells)] for k in range(self.numParticles)]"
RESAMPLE = "[weights.sample() for _ in range(self.numParticles)]"
DRAW = "self.getPositionDistribution(gameState, cell).sample()"
JOINT_SPREAD = "[states[k % len(states)] for k in range(self.numParticles)]"
JOINT_DRAW = "self.getPositionDistribution(gameState, now, g).sample()"
TO_PEAK = "self.distancer.getDistance(pacman, peak)"
TO_TARGET = "self.distancer.getDistance(successor, target)"
RESTART = "self.initializeUniformly(gameState)"


def by_columns(emptying):
    """The edit that has a joint filter weigh and resample one ghost at a time."""
    return (
        f"self.particles = {RESAMPLE}",
        f"""columns = []
        for i, reading in enumerate(observation):
            {emptying}
            jail = self.getJailPosition(i)
            for old in self.particles:
                cell = self.jailed(old, observation)[i]
                weights[cell] += self.getObservationProb(reading, pacman, cell, jail)
            columns.append({RESAMPLE})
        self.particles = list(zip(*columns))""",
    )


WRONG = {
    "exact: forgets the prior": ("q1", "ignores the previous belief", BAYES, "likelihood"),
    "exact: adds": ("q1", "adds the likelihood", BAYES, "likelihood + self.beliefs[cell]"),
    "exact: squares": ("q1", "reading twice", BAYES, f"likelihood * {BAYES}"),
    "exact: never normalizes": ("q1", "not normalized", "new.normalize()", "pass"),
    "exact: normalizes a copy, and underflows": (
        "q1",
        "shrink to 0",
        "new.normalize()",
        "pass",
        "return self.beliefs",
        f"b = self.beliefs.copy(){IN2}b.normalize(){IN2}return b",
    ),
    "exact: divides by a moving total": (
        "q1",
        "total() inside a loop",
        "new.normalize()",
        "for cell in new: new[cell] /= new.total()",
    ),
    "exact: stores inside the loop": (
        "q2",
        "inside the loop that is still reading",
        f"{IN2}self.beliefs = moved",
        f"{IN3}self.beliefs = moved",
    ),
    "exact: 0 is None": ("q1", "reading of 0", "observation is None", "not observation"),
    "exact: ignores None": ("q1", "None", "new[jail] = 1", "return"),
    "exact: None by likelihood": ("q1", "wipes out", "observation is None", "False"),
    "exact: always the first jail": ("q1", "another ghost's jail", "new[jail]", "new[1, 1]"),
    "exact: first ghost's reading": (
        "q1",
        "another ghost's reading",
        PACMAN,
        f"{PACMAN}; observation = gameState.getNoisyGhostDistances()[0]",
    ),
    "exact: stale Pacman": ("q1", "first position", PACMAN, FIRST_PACMAN),
    "exact: maze distance": (
        "q1",
        "through the maze",
        LIKELIHOOD,
        "gameState.model.likelihood(observation, "
        "ghostbusters.Distancer(gameState.layout).getDistance(pacman, cell))",
    ),
    "exact: unclipped sensor": (
        "q1",
        "never below 0",
        LIKELIHOOD,
        "2.0 ** -abs(observation - manhattanDistance(pacman, cell))",
    ),
    "exact: prunes tiny priors": (
        "q1",
        "very small probabilities",
        BAYES,
        f"{BAYES} * (self.beliefs[cell] > 1e-15)",
    ),
    "exact: smooths": ("q1", "+ a constant", BAYES, f"{BAYES} + 1e-9"),
    "exact: rules out Pacman's cell": (
        "q1",
        "Pacman's own cell",
        BAYES,
        f"{BAYES} * (cell != pacman)",
    ),
    "exact: one belief for all ghosts": (
        "q1",
        "share one state",
        "self.beliefs = new",
        "ExactInference.beliefs = new",
        "self.beliefs = DiscreteDistribution()",
        "ExactInference.beliefs = DiscreteDistribution()",
    ),
    "exact: overwrites": (
        "q2",
        "overwrites",
        FLOW,
        FLOW.replace("+=", "="),
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: backwards": (
        "q2",
        "backwards",
        FLOW,
        "moved[old] += chance * self.beliefs[cell]",
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: keeps the old belief": ("q2", "never store it", "self.beliefs = moved", "pass"),
    "exact: adds onto the old": (
        "q2",
        "onto the old",
        "moved = DiscreteDistribution()",
        "moved = self.beliefs.copy()",
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: uniform moves": ("q2", "equally likely", "chance * self", "1 / len(moves) * self"),
    "exact: caches moves for good": (
        "q2",
        "first position",
        MOVES,
        f"vars(self).setdefault('seen', {{}}).setdefault(old, {MOVES})",
    ),
    "exact: rounds": ("q2", "close but not exact", "chance * self", "round(chance, 6) * self"),
    "exact: skips unlikely cells": (
        "q2",
        "very small probabilities",
        FLOW,
        f"{FLOW} * (self.beliefs[old] > 1e-7)",
    ),
    "exact: capture stays on Pacman": (
        "q2",
        "stays in his cell",
        "moved[cell] +=",
        "moved[gameState.pacman if cell[1] == 1 else cell] +=",
    ),
    "exact: observe leaves the jail's share": (
        "q1",
        "share in the jail",
        BAYES,
        "self.beliefs[cell] * (1 if cell == jail else likelihood)",
    ),
    "greedy: Manhattan target": (
        "q3",
        "choose the target",
        TO_PEAK,
        "manhattanDistance(pacman, peak)",
    ),
    "greedy: Manhattan move": (
        "q3",
        "choose the move",
        TO_TARGET,
        "manhattanDistance(successor, target)",
    ),
    "greedy: farthest": ("q3", "farthest", "min(peaks", "max(peaks"),
    "greedy: first ghost": ("q3", "first free ghost", "min(peaks", "min(peaks[:1]"),
    "greedy: chases the captured": ("q3", "already captured", " if living[i + 1]", ""),
    "greedy: off by one": (
        "q3",
        "entry 0",
        "if living[i + 1]]",
        "if living[i]] or self.ghostBeliefs",
    ),
    "greedy: greatest key": ("q3", "greatest key", "belief.argMax()", "max(belief)"),
    "greedy: samples a cell": ("q3", "likeliest cell", "belief.argMax()", "belief.sample()"),
    "greedy: returns a cell": (
        "q3",
        "not one of the legal",
        "target), action)",
        "target), successor)",
    ),
    "particle: random start": (
        "q4",
        "not spread evenly",
        SPREAD,
        "random.choices(cells, k=self.numParticles)",
    ),
    "particle: drops the remainder": (
        "q4",
        "exactly numParticles",
        SPREAD,
        "cells * (self.numParticles // len(cells))",
    ),
    "particle: remainder in one cell": (
        "q4",
        "not spread evenly",
        SPREAD,
        "cells * (self.numParticles // len(cells)) + cells[:1] * (self.numParticles % len(cells))",
    ),
    "particle: starts in jail too": ("q4", "includes the jail", "self.legalPos", "self.allPos"),
    "particle: duplicates count once": (
        "q4",
        "each state once",
        "weights[cell] +=",
        "weights[cell] =",
    ),
    "particle: counts squared": (
        "q4",
        "previous belief twice",
        "for cell in self.particles:\n            weights[cell] +=",
        f"b = self.getBeliefDistribution(){IN2}"
        f"for cell in self.particles:{IN3}weights[cell] += b[cell] *",
    ),
    "particle: never restarts": ("q4", "does not restart", RESTART, "pass"),
    "particle: restarts when faint": (
        "q4",
        "starts again",
        "total() == 0",
        "total() < self.numParticles / 200",
    ),
    "particle: restarts on any zero": (
        "q4",
        "particles",
        "weights.total() == 0",
        "0 in weights.values()",
    ),
    "particle: 0 is None": ("q4", "reading of 0", "observation is None", "not observation"),
    "particle: None restarts": ("q4", "None", "observation is None", "False"),
    "particle: one in jail": ("q4", "exactly numParticles", "[jail] * self.numParticles", "[jail]"),
    "particle: takes the likeliest": (
        "q4",
        "chance cannot",
        "weights.sample()",
        "weights.argMax()",
    ),
    "particle: flattens weights": ("q4", "chance cannot", LIKELIHOOD, f"{LIKELIHOOD} ** 0.8"),
    "particle: smooths weights": ("q4", "particles", LIKELIHOOD, f"{LIKELIHOOD} + 1e-9"),
    "particle: keeps one unweighed": (
        "q4",
        "particles",
        RESAMPLE,
        f"{RESAMPLE}[1:] + self.particles[:1]",
    ),
    "particle: resamples twice": (
        "q4",
        "noisier",
        RESAMPLE,
        f"random.choices({RESAMPLE}, k=self.numParticles)",
    ),
    "particle: comb with no offset": (
        "q4",
        "chance cannot",
        RESAMPLE,
        "[list(weights)[k] for k in ghostbusters.resampling.systematic(list(weights.values()), "
        "self.numParticles, type('Half', (), {'random': lambda: 0.5}))]",
    ),
    "particle: belief of raw counts": (
        "q4",
        "share of the particles",
        "belief.normalize()",
        "pass",
    ),
    "particle: belief of a set": (
        "q4",
        "share of the particles",
        "belief[cell] += 1",
        "belief[cell] = 1",
    ),
    "particle: never moves": ("q5", "never store it", "self.particles = moved", "pass"),
    "particle: likeliest move": ("q5", "likeliest move", DRAW, DRAW.replace("sample", "argMax")),
    "particle: uniform moves": (
        "q5",
        "equally likely",
        DRAW,
        "random.choice(list(self.getPositionDistribution(gameState, cell)))",
    ),
    "particle: one draw a cell": (
        "q5",
        "same move",
        "moved = []",
        "moved, drawn = [], {}",
        DRAW,
        f"drawn.setdefault(cell, {DRAW})",
    ),
    "particle: loses duplicates": (
        "q5",
        "exactly numParticles",
        f"self.particles:{IN3}moved",
        f"set(self.particles):{IN3}moved",
    ),
    "particle: the last never moves": (
        "q5",
        "none can be",
        "self.particles = moved",
        "self.particles[:-1] = moved[:-1]",
    ),
    "particle: caches moves for good": (
        "q5",
        "particles",
        DRAW,
        "vars(self).setdefault('seen', {}).setdefault(cell, "
        "self.getPositionDistribution(gameState, cell)).sample()",
    ),
    "particle: avoids the jail": (
        "q5",
        "never enter the jail",
        DRAW,
        f"next((c for _ in range(50) if (c := {DRAW})[1] > 1), cell)",
    ),
    "particle: reseeds each turn": (
        "q5",
        "chance cannot",
        "moved = []",
        "moved = []; random.seed(0)",
    ),
    "particle: resamples as it moves": (
        "q5",
        "move of their own",
        "self.particles = moved",
        "self.particles = random.choices(moved, k=len(moved))",
    ),
    "joint: no shuffle": ("q6", "first ones of a list", "random.shuffle(states)", "pass"),
    "joint: permutations": (
        "q6",
        "never puts two",
        "product(self.legalPositions, repeat=",
        "permutations(self.legalPositions, ",
    ),
    "joint: ghosts start together": (
        "q6",
        "one and the same",
        "random.shuffle(states)",
        "states = [s for s in states if len(set(s)) == 1]",
    ),
    "joint: keeps every state": ("q6", "exactly numParticles", JOINT_SPREAD, "states"),
    "joint: adds weights": (
        "q6",
        "add over the ghosts",
        "weight = 1",
        "weight = 0",
        "weight *=",
        "weight +=",
    ),
    "joint: last weight only": ("q6", "last ghost's", "weight *=", "weight ="),
    "joint: two ghosts only": (
        "q6",
        "particles",
        "enumerate(observation)",
        "enumerate(observation[:2])",
    ),
    "joint: duplicates count once": (
        "q6",
        "each state once",
        "weights[particle] +=",
        "weights[particle] =",
    ),
    "joint: free after a restart": (
        "q6",
        "no longer in its jail",
        "self.particles = [self.jailed(p, observation) for p in self.particles]",
        "pass",
    ),
    "joint: never restarts": ("q6", "does not restart", RESTART, "pass"),
    "joint: restarts when faint": ("q6", "particles", "total() == 0", "total() < 1e-6"),
    "joint: a capture ends the weighing": (
        "q6",
        "others' readings",
        "+= weight",
        "+= 1 if None in observation else weight",
    ),
    "joint: one jail for all": (
        "q6",
        "none can be",
        "cells[i] = self.getJailPosition(i)",
        "cells[i] = self.getJailPosition(0)",
    ),
    "joint: resamples each ghost apart": (
        "q6",
        "each ghost by itself",
        "weights.sample()",
        "tuple(weights.sample()[i] for i in range(self.numGhosts))",
    ),
    "joint: old cells": ("q7", "old cells", "gameState, now, g", "gameState, particle, g"),
    "joint: reverse order": (
        "q7",
        "reverse order",
        "for g in range(self.numGhosts)",
        "for g in reversed(range(self.numGhosts))",
    ),
    "joint: random order": (
        "q7",
        "chance cannot",
        "for g in range(self.numGhosts)",
        "for g in random.sample(range(self.numGhosts), self.numGhosts)",
    ),
    "joint: two ghosts move": (
        "q7",
        "none can be",
        "for g in range(self.numGhosts)",
        "for g in range(2)",
    ),
    "joint: last ghost only": (
        "q7",
        "Only your last",
        "now[g] = ",
        "now = list(particle); now[g] = ",
    ),
    "joint: caches by own cell": (
        "q7",
        "chance cannot",
        "moved = []",
        "moved, seen = [], {}",
        JOINT_DRAW,
        "seen.setdefault((g, now[g]), self.getPositionDistribution(gameState, now, g)).sample()",
    ),
    "joint: one random number a particle": (
        "q7",
        "chance cannot",
        "now = list(particle)",
        "now, u = list(particle), random.random()",
        JOINT_DRAW,
        JOINT_DRAW[:-1] + "type('Same', (), {'random': lambda: u}))",
    ),
    "joint: one draw a state": (
        "q7",
        "same move",
        "moved = []",
        "moved, drawn = [], {}",
        "append(tuple(now))",
        "append(drawn.setdefault(particle, tuple(now)))",
    ),
    "exact: swaps Pacman and the ghost": (
        "q1",
        "Pacman's cell and the ghost's cell the wrong way round. Two values are in each other's "
        "places. See exact.py, line 21",
        "observation, pacman, cell,",
        "observation, cell, pacman,",
    ),
    "exact: multiplies the floor in place": (
        "q1",
        "share in the jail",
        f"self.allPositions:{IN3}    likelihood",
        f"self.legalPositions:{IN3}    likelihood",
        f"new = DiscreteDistribution(){IN2}if",
        f"new = DiscreteDistribution() if observation is None else self.beliefs{IN2}if",
    ),
    "exact: a second name for the old belief": (
        "q2",
        "not a copy",
        "moved = DiscreteDistribution()",
        "moved = self.beliefs",
    ),
    "exact: elapse leaves a plain dict": (
        "q2",
        "plain dict",
        "self.beliefs = moved",
        "self.beliefs = {cell: p for cell, p in moved.items() if p}",
    ),
    "exact: normalizes in the loop": (
        "q1",
        "normalize inside the loop",
        BAYES,
        f"{BAYES}; new.normalize()",
    ),
    "exact: keeps None": ("q1", "returns None", "new.normalize()", "new = new.normalize()"),
    "greedy: 0 is no distance": ("q3", "reaches the target", TO_TARGET, f"{TO_TARGET} or 99"),
    "greedy: the best carries over": (
        "q3",
        "carries over",
        "for belief in beliefs]",
        "for k, belief in enumerate(beliefs) if all(max(b.values()) < max(belief.values()) "
        "for b in beliefs[:k])]",
    ),
    "greedy: steers by coordinates": (
        "q3",
        "steer by",
        TO_TARGET,
        "manhattanDistance(successor, target) >= manhattanDistance(pacman, target)",
    ),
    "greedy: the middle ghost": (
        "q3",
        "not always chase the nearest",
        "min(peaks",
        "min([sorted(peaks)[len(peaks) // 3]]",
    ),
    "greedy: living[i]": ("q3", "entry 0 is Pacman's", "living[i + 1]", "living[i]"),
    "particle: restarts below 0.01": ("q4", "starts again", "total() == 0", "total() < 0.01"),
    "particle: one draw for all": (
        "q4",
        "one draw and copy it",
        RESAMPLE,
        "[weights.sample()] * self.numParticles",
    ),
    "particle: two bugs": (
        "q4",
        "each state once",
        "observation is None",
        "not observation",
        "weights[cell] +=",
        "weights[cell] =",
    ),
    "particle: shuffled after weighing": (
        "q4",
        "not in the same order",
        RESAMPLE,
        f"random.choices(random.sample(self.particles, self.numParticles), "
        f"[{LIKELIHOOD} for cell in self.particles], k=self.numParticles)",
    ),
    "particle: n for each cell": (
        "q4",
        "numParticles particles for each cell",
        SPREAD,
        "cells * self.numParticles",
    ),
    "particle: grows the given list": (
        "q4",
        "numParticles particles for each cell",
        f"self.particles = {SPREAD}",
        f"cells *= self.numParticles{IN2}self.particles = cells",
    ),
    "joint: ghost 0's reading for all": (
        "q6",
        "same reading",
        "Prob(reading,",
        "Prob(observation[0],",
    ),
    "joint: a particle for each ghost": (
        "q7",
        "a particle for each ghost",
        f"{IN3}moved.append",
        f"{IN3}    moved.append",
    ),
    "particle: every successor": (
        "q5",
        "every move that is possible",
        f"append({DRAW})",
        f"extend({DRAW.removesuffix('.sample()')})",
    ),
    "particle: indices into another list": (
        "q4",
        "places in the list",
        RESAMPLE,
        "[self.particles[k] for k in ghostbusters.resampling.systematic("
        "list(weights.values()), self.numParticles, random)]",
    ),
    "joint: restarts below 1e-9": ("q6", "starts again", "total() == 0", "total() < 1e-9"),
    "joint: one weight for all": (
        "q6",
        "is needed in each of its rounds. See joint.py, line 30: `weight = 1.0`",
        f"{IN3}weight = 1",
        "",
        "for old in self.particles:",
        f"weight = 1.0{IN2}for old in self.particles:",
    ),
    "joint: jails count from 1": (
        "q6",
        "counts ghosts from 0",
        "jail = self.getJailPosition(i)",
        "jail = self.getJailPosition(i + 1)",
    ),
    "joint: no weight for a jailed ghost": (
        "q6",
        "all your weights come out 0",
        "+= weight",
        "+= weight * all(y > 1 for x, y in old)",
    ),
    "joint: lists": ("q7", "must hold tuples", "append(tuple(now))", "append(now)"),
    "particle: squares, beside a seed": (
        "q4",
        "reading twice",
        LIKELIHOOD,
        f"{LIKELIHOOD} ** 2",
        PACMAN,
        f"{PACMAN}{IN2}random.seed()",
    ),
    "particle: squares, beside a longer legalPositions": (
        "q4",
        "reading twice",
        LIKELIHOOD,
        f"{LIKELIHOOD} ** 2",
        "        weights = D",
        f"        self.legalPositions.append(jail){IN2}self.legalPositions.pop(){IN2}weights = D",
    ),
    "exact: changes the list that it loops over": (
        "q2",
        "while a loop is running over it",
        "for old in self.allPositions:",
        f"todo = list(self.allPositions){IN2}for old in todo:"
        f"{IN3}todo.remove(old){IN3}todo.append(old)",
    ),
    "exact: skips a likelihood of 0": (
        "q1",
        "skip a step",
        f"new[cell] = {BAYES}",
        f"new[cell] = self.beliefs[cell]{IN3}    if likelihood > 0:"
        f"{IN3}        new[cell] *= likelihood",
    ),
    "exact: a move's chance overwrites": ("q2", "with +=, and also", FLOW, "moved[cell] = chance"),
    "particle: the best half, twice": (
        "q4",
        "fit the reading best",
        RESAMPLE,
        f"(sorted(self.particles, key=lambda cell: -{LIKELIHOOD})"
        "[: (self.numParticles + 1) // 2] * 2)[: self.numParticles]",
    ),
    "particle: observes again after a restart": (
        "q4",
        "weigh the new particles as well",
        RESTART,
        f"{RESTART}{IN3}if observation < 20:{IN3}    self.observe(observation, gameState)",
    ),
    "exact: breaks at a belief of 0": (
        "q2",
        "loop is left early",
        f"moves = {MOVES}",
        f"if self.beliefs[old] == 0:{IN3}    break{IN3}moves = {MOVES}",
    ),
    "joint: columns are zipped": (
        "q6",
        "each ghost by itself",
        *by_columns("weights = DiscreteDistribution()"),
    ),
    "joint: columns, with one distribution": (
        "q6",
        "each ghost by itself",
        *by_columns("weights.clear()"),
    ),
    "joint: each ghost moves alone": (
        "q7",
        "as if it were alone",
        JOINT_DRAW,
        "DiscreteDistribution(dict(self.transition_table(gameState, g)(now[g]))).sample()",
    ),
    "joint: the others are put in jail": (
        "q7",
        "as if it were alone",
        "gameState, now, g",
        "gameState, [c if k == g else self.getJailPosition(k) for k, c in enumerate(now)], g",
    ),
    "particle: keeps the old ones too": (
        "q5",
        "add the new particles to the old",
        "self.particles = moved",
        "self.particles.extend(moved)",
    ),
    "joint: the others are put in its cell": (
        "q7",
        "as if it were alone",
        "gameState, now, g",
        "gameState, [now[g]] * self.numGhosts, g",
    ),
}

NEED_A_REPAIR = {
    "exact: swaps Pacman and the ghost",
    "exact: stores inside the loop",
    "exact: normalizes in the loop",
    "exact: changes the list that it loops over",
    "exact: skips a likelihood of 0",
    "exact: a move's chance overwrites",
    "particle: squares, beside a seed",
    "joint: one weight for all",
    "exact: breaks at a belief of 0",
}
"""Those whose words rest on the search for an edit. The others get theirs without it."""
