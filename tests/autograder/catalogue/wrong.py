"""Wrong solutions, each made by a few edits to the plain one.

An entry of `WRONG` holds the question that the solution must lose, the id of the cause that it must
be given, and then the edits as old text, new text, old text, new text. The id is None where no
proof of a cause exists, and a tuple of ids where different criteria get different causes. An id
may be followed by ": " and a text that the report must hold, such as a known mistake's evidence.
"""

# Each of these starts a new line, which is indented by two or by three levels.
IN2, IN3 = "\n" + " " * 8, "\n" + " " * 12

# These are pieces of the solution in plain/ that many entries replace.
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


def cause_ids_and_texts(expected):
    """Return what an entry expects as pairs of a cause's id and a text, which may be empty."""
    causes = [expected] if isinstance(expected, str) else expected or []
    return [(cause.partition(": ")[0], cause.partition(": ")[2]) for cause in causes]


def expected_distance(start):
    """Return the code for the expected distance from `start` under the belief `b`."""
    return f"sum(p * self.distancer.getDistance({start}, c) for c, p in b.items() if p)"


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
    # The exact filter's observe.
    "exact: forgets the prior": ("q1", "prior-ignored", BAYES, "likelihood"),
    "exact: adds": ("q1", "likelihood-added", BAYES, "likelihood + self.beliefs[cell]"),
    "exact: squares": ("q1", "reading-counted-twice", BAYES, f"likelihood * {BAYES}"),
    "exact: never normalizes": ("q1", "not-normalized", "new.normalize()", "pass"),
    "exact: normalizes a copy, and underflows": (
        "q1",
        None,
        "new.normalize()",
        "pass",
        "return self.beliefs",
        f"b = self.beliefs.copy(){IN2}b.normalize(){IN2}return b",
    ),
    "exact: divides by a moving total": (
        "q1",
        "total-in-loop",
        "new.normalize()",
        "for cell in new: new[cell] /= new.total()",
    ),
    "exact: 0 is None": ("q1", "zero-taken-for-capture", "observation is None", "not observation"),
    "exact: ignores None": ("q1", "capture-ignored", "new[jail] = 1", "return"),
    "exact: None by likelihood": ("q1", "capture-wipes-belief", "observation is None", "False"),
    "exact: always the first jail": ("q1", "wrong-jail", "new[jail]", "new[1, 1]"),
    "exact: first ghost's reading": (
        "q1",
        "wrong-reading-given",
        PACMAN,
        f"{PACMAN}; observation = gameState.getNoisyGhostDistances()[0]",
    ),
    "exact: stale Pacman": ("q1", "wrong-pacman-given", PACMAN, FIRST_PACMAN),
    "exact: maze distance": (
        "q1",
        "maze-distance-heard",
        LIKELIHOOD,
        "gameState.model.likelihood(observation, "
        "ghostbusters.Distancer(gameState.layout).getDistance(pacman, cell))",
    ),
    "exact: unclipped sensor": (
        "q1",
        None,
        LIKELIHOOD,
        "2.0 ** -abs(observation - manhattanDistance(pacman, cell))",
    ),
    "exact: prunes tiny priors": ("q1", None, BAYES, f"{BAYES} * (self.beliefs[cell] > 1e-15)"),
    "exact: smooths": ("q1", "constant-added", BAYES, f"{BAYES} + 1e-9"),
    "exact: rules out Pacman's cell": (
        "q1",
        None,
        BAYES,
        f"{BAYES} * (cell != pacman)",
    ),
    "exact: one belief for all ghosts": (
        "q1",
        ("state-shared-by-filters", "result-not-stored"),
        "self.beliefs = new",
        "ExactInference.beliefs = new",
        "self.beliefs = DiscreteDistribution()",
        "ExactInference.beliefs = DiscreteDistribution()",
    ),
    "exact: observe leaves the jail's share": (
        "q1",
        "jail-share-kept",
        BAYES,
        "self.beliefs[cell] * (1 if cell == jail else likelihood)",
    ),
    "exact: swaps Pacman and the ghost": (
        "q1",
        "pacman-and-ghost-swapped",
        "observation, pacman, cell,",
        "observation, cell, pacman,",
    ),
    "exact: multiplies the floor in place": (
        "q1",
        "jail-share-kept",
        f"self.allPositions:{IN3}    likelihood",
        f"self.legalPositions:{IN3}    likelihood",
        f"new = DiscreteDistribution(){IN2}if",
        f"new = DiscreteDistribution() if observation is None else self.beliefs{IN2}if",
    ),
    "exact: normalizes in the loop": (
        "q1",
        "normalized-in-loop",
        BAYES,
        f"{BAYES}; new.normalize()",
    ),
    "exact: keeps None": ("q1", "kept-none", "new.normalize()", "new = new.normalize()"),
    "exact: keeps None, and copies it later": (
        "q1",
        "kept-none: line 23",
        "new.normalize()",
        "new = new.normalize()",
        "return self.beliefs",
        "return self.beliefs.copy()",
    ),
    "exact: skips a likelihood of 0": (
        "q1",
        "impossible-states-kept",
        f"new[cell] = {BAYES}",
        f"new[cell] = self.beliefs[cell]{IN3}    if likelihood > 0:"
        f"{IN3}        new[cell] *= likelihood",
    ),
    "exact: normalizes by the maze's size": (
        "q1",
        "not-normalized",
        "new.normalize()",
        "for cell in new: new[cell] /= len(new)",
    ),
    "exact: the jail as the ghost": (
        "q1",
        "ghost-and-jail-swapped",
        "pacman, cell, jail",
        "pacman, jail, cell",
    ),
    "exact: Pacman as the ghost": (
        "q1",
        "one-cell-weighed",
        "pacman, cell, jail",
        "pacman, pacman, jail",
    ),
    "exact: no jail is given": (
        "q1",
        "wrong-jail-given",
        "pacman, cell, jail",
        "pacman, cell, None",
    ),
    "exact: Pacman as the reading": (
        "q1",
        "cell-for-reading",
        "(observation, pacman,",
        "(pacman, observation,",
    ),
    "exact: a belief as the cell": (
        "q1",
        "no-cell-given",
        "pacman, cell, jail",
        "pacman, self.beliefs[cell], jail",
    ),
    "exact: leaves out the first cell": (
        "q1",
        "cells-skipped-in-weighing",
        "cell in self.allPositions",
        "cell in self.allPositions[1:]",
    ),
    "exact: forgets the likelihood": ("q1", "reading-ignored", BAYES, "self.beliefs[cell]"),
    "exact: adds the product": (
        "q1",
        "wrong-formula: prior + prior × likelihood",
        BAYES,
        f"self.beliefs[cell] + {BAYES}",
    ),
    "exact: the chance of any other reading": (
        "q1",
        "wrong-formula: prior × (1 − likelihood)",
        BAYES,
        "(1 - likelihood) * self.beliefs[cell]",
    ),
    "exact: divides by the likelihood": (
        "q1",
        "wrong-formula: prior ÷ likelihood",
        BAYES,
        "self.beliefs[cell] / likelihood if likelihood else 0",
    ),
    "exact: divides by the prior": (
        "q1",
        "wrong-formula: likelihood ÷ prior",
        BAYES,
        "likelihood / self.beliefs[cell] if self.beliefs[cell] else 0",
    ),
    "exact: square root of the likelihood": (
        "q1",
        "wrong-formula: prior × √likelihood",
        BAYES,
        "likelihood**0.5 * self.beliefs[cell]",
    ),
    "exact: any likelihood will do": (
        "q1",
        None,
        BAYES,
        "(likelihood > 0) * self.beliefs[cell]",
    ),
    "exact: multiplies onto 0": ("q1", "result-empty", "new[cell] =", "new[cell] *="),
    "exact: rounds the posterior": (
        "q1",
        "result-rounded",
        "self.beliefs = new",
        "self.beliefs = DiscreteDistribution({c: round(p, 4) for c, p in new.items()})",
    ),
    "exact: no noise": (
        "q1",
        "noise-ignored",
        LIKELIHOOD,
        "cell != jail and manhattanDistance(pacman, cell) == observation",
    ),
    "exact: swaps the reading and the distance": (
        "q1",
        None,
        LIKELIHOOD,
        "cell != jail and gameState.model.likelihood(manhattanDistance(pacman, cell), observation)",
    ),
    "exact: stale Pacman in its own likelihood": (
        "q1",
        "weighed-from-first-position",
        PACMAN,
        FIRST_PACMAN,
        LIKELIHOOD,
        "cell != jail and gameState.model.likelihood(observation, manhattanDistance(pacman, cell))",
    ),
    "exact: every reading is a capture": (
        "q1",
        "reading-taken-for-capture",
        "observation is None",
        "True",
    ),
    "exact: a capture keeps the floor": (
        "q1",
        "capture-keeps-belief",
        "new[jail] = 1",
        "new.update(self.beliefs); new[jail] = 1",
    ),
    "exact: a capture makes it uniform": (
        "q1",
        "captured-ghost-free",
        "new[jail] = 1",
        "new.update(dict.fromkeys(self.allPositions, 1))",
    ),
    # The exact filter's elapseTime.
    "exact: stores inside the loop": (
        "q2",
        "stored-in-loop",
        f"{IN2}self.beliefs = moved",
        f"{IN3}self.beliefs = moved",
    ),
    "exact: overwrites": (
        "q2",
        "flows-overwritten",
        FLOW,
        FLOW.replace("+=", "="),
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: backwards": (
        "q2",
        "transition-backwards",
        FLOW,
        "moved[old] += chance * self.beliefs[cell]",
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: keeps the old belief": ("q2", "result-not-stored", "self.beliefs = moved", "pass"),
    "exact: adds onto the old": (
        "q2",
        "prediction-added-to-prior",
        "moved = DiscreteDistribution()",
        "moved = self.beliefs.copy()",
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "exact: uniform moves": (
        "q2",
        "possible-moves-alike",
        "chance * self",
        "1 / len(moves) * self",
    ),
    "exact: caches moves for good": (
        "q2",
        "moved-from-first-position",
        MOVES,
        f"vars(self).setdefault('seen', {{}}).setdefault(old, {MOVES})",
    ),
    "exact: rounds": ("q2", None, "chance * self", "round(chance, 6) * self"),
    "exact: skips unlikely cells": ("q2", None, FLOW, f"{FLOW} * (self.beliefs[old] > 1e-7)"),
    "exact: capture stays on Pacman": (
        "q2",
        None,
        "moved[cell] +=",
        "moved[gameState.pacman if cell[1] == 1 else cell] +=",
    ),
    "exact: a second name for the old belief": (
        "q2",
        "prediction-written-into-prior",
        "moved = DiscreteDistribution()",
        "moved = self.beliefs",
    ),
    "exact: elapse leaves a plain dict": (
        "q2",
        "key-missing",
        "self.beliefs = moved",
        "self.beliefs = {cell: p for cell, p in moved.items() if p}",
    ),
    "exact: changes the list that it loops over": (
        "q2",
        None,
        "for old in self.allPositions:",
        f"todo = list(self.allPositions){IN2}for old in todo:"
        f"{IN3}todo.remove(old){IN3}todo.append(old)",
    ),
    "exact: a move's chance overwrites": ("q2", "flows-overwritten", FLOW, "moved[cell] = chance"),
    "exact: breaks at a belief of 0": (
        "q2",
        "cells-skipped-in-moving",
        f"moves = {MOVES}",
        f"if self.beliefs[old] == 0:{IN3}    break{IN3}moves = {MOVES}",
    ),
    "exact: no items": ("q2", "items-missing", "moves.items()", "moves"),
    "exact: swaps the state and the cell": (
        "q2",
        "state-not-first",
        "(gameState, old)",
        "(old, gameState)",
    ),
    "exact: moves from a belief": (
        "q2",
        "move-from-no-cell",
        "(gameState, old)",
        "(gameState, self.beliefs[old])",
    ),
    "exact: moves from Pacman": (
        "q2",
        "one-cell-moved",
        "(gameState, old)",
        "(gameState, gameState.getPacmanPosition())",
    ),
    "exact: adds to the old cell": ("q2", "no-move", "moved[cell] +=", "moved[old] +="),
    "exact: the new cell's belief": (
        "q2",
        "new-cell-belief-used",
        "self.beliefs[old]",
        "self.beliefs[cell]",
    ),
    "exact: forgets the move's chance": (
        "q2",
        "move-probability-left-out",
        "chance * self",
        "self",
    ),
    "exact: forgets the old belief": (
        "q2",
        "prior-ignored",
        "chance * self.beliefs[old]",
        "chance",
    ),
    "exact: starts afresh for each cell": (
        "q2",
        "only-last-state-moved",
        "old in self.allPositions:",
        f"old in self.legalPositions:{IN3}moved = DiscreteDistribution()",
    ),
    "exact: never stays": (
        "q2",
        None,
        f"moves = {MOVES}",
        f"moves = {MOVES}{IN3}if len(moves) > 1: moves[old] = 0; moves.normalize()",
    ),
    "exact: starts again as it moves": (
        "q2",
        "restart-in-elapse",
        "moved = Disc",
        f"{RESTART}; moved = Disc",
    ),
    # The greedy agent.
    "greedy: Manhattan target": (
        "q3",
        "target-by-manhattan",
        TO_PEAK,
        "manhattanDistance(pacman, peak)",
    ),
    "greedy: Manhattan move": (
        "q3",
        "move-by-manhattan",
        TO_TARGET,
        "manhattanDistance(successor, target)",
    ),
    "greedy: Euclidean move": (
        "q3",
        "move-by-manhattan: a distance that goes through walls",
        TO_TARGET,
        "abs(complex(*successor) - complex(*target))",
    ),
    "greedy: least expected distance": (
        "q3",
        "expected-distance",
        TO_TARGET,
        f"min({expected_distance('successor')} for b in beliefs)",
    ),
    "greedy: least sum of expected distances": (
        "q3",
        "expected-distance",
        TO_TARGET,
        f"sum({expected_distance('successor')} for b in beliefs)",
    ),
    "greedy: target by expected distance": (
        "q3",
        "expected-distance",
        f"min(peaks, key=lambda peak: {TO_PEAK})",
        f"min(beliefs, key=lambda b: {expected_distance('pacman')}).argMax()",
    ),
    "greedy: farthest": ("q3", "chases-farthest", "min(peaks", "max(peaks"),
    "greedy: first ghost": ("q3", "chases-first-free", "min(peaks", "min(peaks[:1]"),
    "greedy: chases the captured": ("q3", "chases-captured", " if living[i + 1]", ""),
    "greedy: off by one": (
        "q3",
        "living-index-too-low",
        "if living[i + 1]]",
        "if living[i]] or self.ghostBeliefs",
    ),
    "greedy: greatest key": ("q3", "greatest-key", "belief.argMax()", "max(belief)"),
    "greedy: samples a cell": ("q3", None, "belief.argMax()", "belief.sample()"),
    "greedy: returns a cell": ("q3", "move-not-a-name", "target), action)", "target), successor)"),
    "greedy: 0 is no distance": ("q3", "distance-zero-mishandled", TO_TARGET, f"{TO_TARGET} or 99"),
    "greedy: the best carries over": (
        "q3",
        "peak-carried-over",
        "for belief in beliefs]",
        "for k, belief in enumerate(beliefs) if all(max(b.values()) < max(belief.values()) "
        "for b in beliefs[:k])]",
    ),
    "greedy: steers by coordinates": (
        "q3",
        "steers-by-coordinates",
        TO_TARGET,
        "manhattanDistance(successor, target) >= manhattanDistance(pacman, target)",
    ),
    "greedy: the middle ghost": ("q3", None, "min(peaks", "min([sorted(peaks)[len(peaks) // 3]]"),
    "greedy: living[i]": ("q3", "living-index-too-low", "living[i + 1]", "living[i]"),
    "greedy: living[i + 2]": (
        "q3",
        "living-index-too-high",
        "living[i + 1]",
        "living[i + 2 : i + 3] == [True]",
    ),
    "greedy: only the captured": (
        "q3",
        "chases-only-captured",
        "if living[i + 1]]",
        "if not living[i + 1]]",
    ),
    "greedy: last free ghost": ("q3", "chases-last-free", "min(peaks", "min(peaks[-1:]"),
    "greedy: the first ghost, free or not": (
        "q3",
        "chases-first-ghost",
        "if living[i + 1]",
        "if i == 0",
    ),
    "greedy: the last ghost, free or not": (
        "q3",
        "chases-last-ghost",
        " if living[i + 1]]",
        "][-1:]",
    ),
    "greedy: skips the first free ghost": (
        "q3",
        "skips-first-free",
        "min(peaks",
        "min(peaks[1:]",
    ),
    "greedy: skips the last free ghost": (
        "q3",
        "skips-last-free",
        "min(peaks",
        "min(peaks[:-1]",
    ),
    "greedy: skips the first ghost": (
        "q3",
        "skips-first-ghost",
        "if living[i + 1]",
        "if i > 0 and living[i + 1]",
    ),
    "greedy: skips the last ghost": (
        "q3",
        "skips-last-ghost",
        "(self.ghostBeliefs)",
        "(self.ghostBeliefs[:-1])",
    ),
    "greedy: the surest ghost": (
        "q3",
        "chases-surest",
        "min(peaks",
        "min([max(beliefs, key=lambda b: max(b.values())).argMax()]",
    ),
    "greedy: adds the beliefs": (
        "q3",
        "beliefs-added",
        "min(peaks",
        "min([max({c for b in beliefs for c in b}, key=lambda c: sum(b[c] for b in beliefs))]",
    ),
    "greedy: a reading of 0 is a capture": (
        "q3",
        "zero-reading-skipped",
        "living[i + 1]",
        "gameState.getNoisyGhostDistances()[i]",
    ),
    "greedy: least likely cell": (
        "q3",
        "least-likely-cell",
        "belief.argMax()",
        "min(belief, key=belief.get)",
    ),
    "greedy: least key": ("q3", "least-key", "belief.argMax()", "min(belief)"),
    "greedy: first cell": ("q3", "first-cell", "belief.argMax()", "list(belief)[0]"),
    "greedy: last cell": ("q3", "last-cell", "belief.argMax()", "list(belief)[-1]"),
    "greedy: nearest possible cell": (
        "q3",
        "nearest-possible-cell",
        "belief.argMax() for belief in beliefs",
        "cell for belief in beliefs for cell in belief",
    ),
    "greedy: min with no key": (
        "q3",
        "target-by-least-coordinates",
        f", key=lambda peak: {TO_PEAK}",
        "",
    ),
    "greedy: max with no key": (
        "q3",
        "target-by-greatest-coordinates",
        f"min(peaks, key=lambda peak: {TO_PEAK})",
        "max(peaks)",
    ),
    "greedy: moves away": ("q3", "moves-away", "min(options)", "max(options)"),
    "greedy: skips the first move": (
        "q3",
        "first-move-skipped",
        "min(options)",
        "min(options[1:])",
    ),
    "greedy: always stops": ("q3", "always-stops", "min(options)[1]", "'Stop'"),
    "greedy: always the first move": ("q3", "always-first-move", "min(options)", "options[0]"),
    "greedy: always the last move": ("q3", "always-last-move", "min(options)", "options[-2]"),
    "greedy: the least name": (
        "q3",
        "always-first-by-name",
        "min(options)",
        "min(options, key=lambda pair: pair[1])",
    ),
    "greedy: the greatest name": (
        "q3",
        "always-last-by-name",
        "min(options)",
        "max(options, key=lambda pair: pair[1])",
    ),
    "greedy: two mistakes": (
        "q3",
        "chases-captured+move-by-manhattan",
        " if living[i + 1]",
        "",
        TO_TARGET,
        "manhattanDistance(successor, target)",
    ),
    # The particle filter's start, observe and belief.
    "particle: random start": (
        "q4",
        "start-at-random",
        SPREAD,
        "random.choices(cells, k=self.numParticles)",
    ),
    "particle: drops the remainder": (
        "q4",
        "remainder-dropped",
        SPREAD,
        "cells * (self.numParticles // len(cells))",
    ),
    "particle: remainder in one cell": (
        "q4",
        "remainder-in-one-cell",
        SPREAD,
        "cells * (self.numParticles // len(cells)) + cells[:1] * (self.numParticles % len(cells))",
    ),
    "particle: starts in jail too": ("q4", "start-includes-jail", "self.legalPos", "self.allPos"),
    "particle: duplicates count once": (
        "q4",
        "states-counted-once",
        "weights[cell] +=",
        "weights[cell] =",
    ),
    "particle: counts squared": (
        "q4",
        "prior-counted-twice",
        "for cell in self.particles:\n            weights[cell] +=",
        f"b = self.getBeliefDistribution(){IN2}"
        f"for cell in self.particles:{IN3}weights[cell] += b[cell] *",
    ),
    "particle: never restarts": ("q4", "no-restart", RESTART, "pass"),
    "particle: jail for a restart": (
        "q4",
        "jail-in-place-of-restart",
        RESTART,
        "self.particles = [jail] * self.numParticles",
    ),
    "particle: jail for a restart at a reading of 0": (
        "q4",
        "jail-in-place-of-restart",
        RESTART,
        f"if observation > 5: {RESTART}{IN3}else: self.particles = [jail] * self.numParticles",
    ),
    "particle: jail after a restart": (
        "q4",
        "jail-in-place-of-restart",
        RESTART,
        f"{RESTART}; self.particles = [jail] * self.numParticles",
    ),
    "particle: a restart appends": (
        "q4",
        "particles-appended: in a restart",
        SPREAD,
        f"getattr(self, 'particles', []) + {SPREAD}",
    ),
    "particle: draws after a restart of its own": (
        "q4",
        "draw-after-restart",
        f"{RESTART}{IN3}return",
        f"cells = self.legalPositions; self.particles = {SPREAD}",
    ),
    "particle: rounds the start": (
        "q4",
        "shares-rounded",
        SPREAD,
        "cells * round(self.numParticles / len(cells))",
    ),
    "particle: restarts when faint": (
        "q4",
        "needless-restart",
        "total() == 0",
        "total() < self.numParticles / 200",
    ),
    "particle: restarts on any zero": (
        "q4",
        "needless-restart",
        "weights.total() == 0",
        "0 in weights.values()",
    ),
    "particle: 0 is None": (
        "q4",
        "zero-taken-for-capture",
        "observation is None",
        "not observation",
    ),
    "particle: None restarts": ("q4", "restart-on-capture", "observation is None", "False"),
    "particle: one in jail": ("q4", "one-particle", "[jail] * self.numParticles", "[jail]"),
    "particle: takes the likeliest": (
        "q4",
        "likeliest-state-copied",
        "weights.sample()",
        "weights.argMax()",
    ),
    "particle: flattens weights": ("q4", None, LIKELIHOOD, f"{LIKELIHOOD} ** 0.8"),
    "particle: smooths weights": ("q4", "constant-added", LIKELIHOOD, f"{LIKELIHOOD} + 1e-9"),
    "particle: keeps one unweighed": (
        "q4",
        "draws-ignore-weights",
        RESAMPLE,
        f"{RESAMPLE}[1:] + self.particles[:1]",
    ),
    "particle: resamples twice": (
        "q4",
        "resampling-noisy",
        RESAMPLE,
        f"random.choices({RESAMPLE}, k=self.numParticles)",
    ),
    "particle: comb with no offset": (
        "q4",
        None,
        RESAMPLE,
        "[list(weights)[k] for k in ghostbusters.resampling.systematic(list(weights.values()), "
        "self.numParticles, type('Half', (), {'random': lambda: 0.5}))]",
    ),
    "particle: belief of raw counts": ("q4", "belief-not-normalized", "belief.normalize()", "pass"),
    "particle: belief of a set": (
        "q4",
        "belief-ignores-counts",
        "belief[cell] += 1",
        "belief[cell] = 1",
    ),
    "particle: restarts below 0.01": ("q4", "needless-restart", "total() == 0", "total() < 0.01"),
    "particle: one draw for all": (
        "q4",
        "one-draw-copied",
        RESAMPLE,
        "[weights.sample()] * self.numParticles",
    ),
    "particle: two bugs": (
        "q4",
        ("states-counted-once", "zero-taken-for-capture"),
        "observation is None",
        "not observation",
        "weights[cell] +=",
        "weights[cell] =",
    ),
    "particle: shuffled after weighing": (
        "q4",
        "draws-ignore-weights",
        RESAMPLE,
        f"random.choices(random.sample(self.particles, self.numParticles), "
        f"[{LIKELIHOOD} for cell in self.particles], k=self.numParticles)",
    ),
    "particle: n for each cell": (
        "q4",
        "all-particles-a-state",
        SPREAD,
        "cells * self.numParticles",
    ),
    "particle: grows the given list": (
        "q4",
        "all-particles-a-state",
        f"self.particles = {SPREAD}",
        f"cells *= self.numParticles{IN2}self.particles = cells",
    ),
    "particle: indices into another list": (
        "q4",
        "draws-ignore-weights",
        RESAMPLE,
        "[self.particles[k] for k in ghostbusters.resampling.systematic("
        "list(weights.values()), self.numParticles, random)]",
    ),
    "particle: squares, beside a seed": (
        "q4",
        "reading-counted-twice",
        LIKELIHOOD,
        f"{LIKELIHOOD} ** 2",
        PACMAN,
        f"{PACMAN}{IN2}random.seed()",
    ),
    "particle: squares, beside a longer legalPositions": (
        "q4",
        "reading-counted-twice",
        LIKELIHOOD,
        f"{LIKELIHOOD} ** 2",
        "        weights = D",
        f"        self.legalPositions.append(jail){IN2}self.legalPositions.pop(){IN2}weights = D",
    ),
    "particle: the best half, twice": (
        "q4",
        "draws-ignore-weights",
        RESAMPLE,
        f"(sorted(self.particles, key=lambda cell: -{LIKELIHOOD})"
        "[: (self.numParticles + 1) // 2] * 2)[: self.numParticles]",
    ),
    "particle: observes again after a restart": (
        "q4",
        "restart-weighed",
        RESTART,
        f"{RESTART}{IN3}if observation < 20:{IN3}    self.observe(observation, gameState)",
    ),
    "particle: starts in one cell": ("q4", "start-in-one-state", "k % len(cells)", "0"),
    "particle: leaves out the last cell": (
        "q4",
        "start-leaves-out-cells: the last of legalPositions",
        "k % len(cells)",
        "k % (len(cells) - 1)",
    ),
    "particle: leaves out the first cell": (
        "q4",
        "start-leaves-out-cells: the first of legalPositions",
        "self.legalPositions",
        "self.legalPositions[1:]",
    ),
    "particle: leaves out Pacman's cell": (
        "q4",
        "start-leaves-out-cells: Pacman's own cell",
        "self.legalPositions",
        "[c for c in self.legalPositions if c != gameState.getPacmanPosition()]",
    ),
    "particle: an empty start": ("q4", "no-particles", SPREAD, "[]"),
    "particle: finishes the last pass": (
        "q4",
        "last-pass-finished",
        SPREAD,
        "cells * (self.numParticles // len(cells) + 1)",
    ),
    "particle: draws one too few": ("q4", "one-particle-too-few", RESAMPLE, f"{RESAMPLE}[1:]"),
    "particle: starts with one too many": (
        "q4",
        "one-particle-too-many",
        "k in range(self.numParticles)",
        "k in range(self.numParticles + 1)",
    ),
    "particle: rounds the shares": (
        "q4",
        "shares-rounded",
        RESAMPLE,
        "[cell for cell, weight in weights.items() "
        "for _ in range(round(weight / weights.total() * self.numParticles))]",
    ),
    "particle: multiplies onto 0": (
        "q4",
        "weights-all-zero",
        "weights[cell] +=",
        "weights[cell] *=",
    ),
    "particle: draws after a restart": (
        "q4",
        "draw-after-restart",
        f"{RESTART}{IN3}return",
        RESTART,
    ),
    "particle: weighs after a restart": (
        "q4",
        "restart-weighed",
        f"{RESTART}{IN3}return",
        f"{RESTART}{IN3}for cell in self.particles: weights[cell] += {LIKELIHOOD}"
        f"{IN3}if weights.total() == 0: return",
    ),
    "particle: never draws": ("q4", "no-resampling", f"self.particles = {RESAMPLE}", "pass"),
    "particle: draws while it weighs": (
        "q4",
        "drawn-in-loop",
        f"self.particles = {RESAMPLE}",
        "self.particles = drawn",
        f"{IN2}for cell in self.particles:{IN3}weights",
        f"{IN2}drawn = []{IN2}for cell in self.particles:{IN3}weights",
        LIKELIHOOD,
        f"{LIKELIHOOD}{IN3}drawn.append(weights.sample() if weights.total() else cell)",
    ),
    "particle: overwrites what it draws from": (
        "q4",
        "particles-overwritten-while-drawn",
        f"self.particles = {RESAMPLE}",
        f"fits = [{LIKELIHOOD} for cell in self.particles]{IN2}"
        f"for k in range(self.numParticles):{IN3}"
        "self.particles[k] = random.choices(self.particles, fits)[0]",
    ),
    "particle: belief is never counted": ("q4", "belief-empty", "belief[cell] += 1", "pass"),
    "particle: belief of the floor": (
        "q4",
        "belief-leaves-out-jail",
        "belief[cell] += 1",
        "belief[cell] += cell in self.legalPositions",
    ),
    # The particle filter's elapseTime.
    "particle: never moves": ("q5", "result-not-stored", "self.particles = moved", "pass"),
    "particle: likeliest move": (
        "q5",
        "likeliest-move-only",
        DRAW,
        DRAW.replace("sample", "argMax"),
    ),
    "particle: keeps the list from choices": (
        "q5",
        "state-not-a-cell: such as random.choices returns",
        DRAW,
        "random.choices(*zip(*self.getPositionDistribution(gameState, cell).items()))",
    ),
    "particle: uniform moves": (
        "q5",
        "possible-moves-alike",
        DRAW,
        "random.choice(list(self.getPositionDistribution(gameState, cell)))",
    ),
    "particle: one draw a cell": (
        "q5",
        None,
        "moved = []",
        "moved, drawn = [], {}",
        DRAW,
        f"drawn.setdefault(cell, {DRAW})",
    ),
    "particle: loses duplicates": (
        "q5",
        "copies-lost",
        f"self.particles:{IN3}moved",
        f"set(self.particles):{IN3}moved",
    ),
    "particle: the last never moves": (
        "q5",
        None,
        "self.particles = moved",
        "self.particles[:-1] = moved[:-1]",
    ),
    "particle: caches moves for good": (
        "q5",
        "moved-from-first-position",
        DRAW,
        "vars(self).setdefault('seen', {}).setdefault(cell, "
        "self.getPositionDistribution(gameState, cell)).sample()",
    ),
    "particle: avoids the jail": (
        "q5",
        None,
        DRAW,
        f"next((c for _ in range(50) if (c := {DRAW})[1] > 1), cell)",
    ),
    "particle: reseeds each turn": ("q5", None, "moved = []", "moved = []; random.seed(0)"),
    "particle: resamples as it moves": (
        "q5",
        "moves-not-their-own",
        "self.particles = moved",
        "self.particles = random.choices(moved, k=len(moved))",
    ),
    "particle: every successor": (
        "q5",
        "particle-for-every-move",
        f"append({DRAW})",
        f"extend({DRAW.removesuffix('.sample()')})",
    ),
    "particle: keeps the old ones too": (
        "q5",
        "particles-appended",
        "self.particles = moved",
        "self.particles.extend(moved)",
    ),
    "particle: moves twice": (
        "q5",
        "moved-twice",
        DRAW,
        f"self.getPositionDistribution(gameState, {DRAW}).sample()",
    ),
    "particle: caches each cell's draw": (
        "q5",
        "one-move-for-equal-particles",
        "moved = []",
        f"moved, drawn = [], {{cell: {DRAW} for cell in set(self.particles)}}",
        f"append({DRAW})",
        "append(drawn[cell])",
    ),
    "particle: only the first moves": (
        "q5",
        "one-particle-moves",
        f"append({DRAW})",
        f"append(cell if moved else {DRAW})",
    ),
    "particle: the first never moves": (
        "q5",
        "one-particle-not-drawn",
        f"append({DRAW})",
        f"append({DRAW} if moved else cell)",
    ),
    # The joint filter's start and observe.
    "joint: no shuffle": ("q6", "start-unshuffled", "random.shuffle(states)", "pass"),
    "joint: keeps what shuffle returns": (
        "q6",
        "kept-none: makes states None",
        "random.shuffle(states)",
        "states = random.shuffle(states)",
    ),
    "joint: nests its tuples": (
        "q6",
        "particle-holds-no-cell: nested",
        "random.shuffle(states)",
        "states = [(state[:-1], state[-1]) for state in states]",
    ),
    "joint: permutations": (
        "q6",
        "start-ghosts-apart",
        "product(self.legalPositions, repeat=",
        "permutations(self.legalPositions, ",
    ),
    "joint: ghosts start together": (
        "q6",
        "start-ghosts-together",
        "random.shuffle(states)",
        "states = [s for s in states if len(set(s)) == 1]",
    ),
    "joint: keeps every state": ("q6", "one-particle-a-state", JOINT_SPREAD, "states"),
    "joint: adds weights": (
        "q6",
        "weights-added-over-ghosts",
        "weight = 1",
        "weight = 0",
        "weight *=",
        "weight +=",
    ),
    "joint: last weight only": ("q6", "only-last-reading", "weight *=", "weight ="),
    "joint: two ghosts only": (
        "q6",
        "last-reading-ignored",
        "enumerate(observation)",
        "enumerate(observation[:2])",
    ),
    "joint: duplicates count once": (
        "q6",
        "states-counted-once",
        "weights[particle] +=",
        "weights[particle] =",
    ),
    "joint: free after a restart": (
        "q6",
        "restart-frees-ghost",
        "self.particles = [self.jailed(p, observation) for p in self.particles]",
        "pass",
    ),
    "joint: never restarts": ("q6", "no-restart", RESTART, "pass"),
    "joint: restarts when faint": ("q6", "needless-restart", "total() == 0", "total() < 1e-6"),
    "joint: a capture ends the weighing": (
        "q6",
        "capture-hides-readings",
        "+= weight",
        "+= 1 if None in observation else weight",
    ),
    "joint: a capture resets the weight": (
        "q6",
        "capture-hides-readings: the ghosts before it",
        "weight *=",
        f"if reading is None: weight = 1{IN3}    weight *=",
    ),
    "joint: a capture leaves the loop": (
        "q6",
        "capture-hides-readings: the ghosts after it",
        "weight *=",
        f"if reading is None: break{IN3}    weight *=",
    ),
    "joint: resamples each ghost apart, and counts the result": (
        "q6",
        "ghosts-drawn-apart",
        RESAMPLE,
        "[tuple(weights.sample()[i] for i in range(self.numGhosts)) for _ in self.particles]"
        f"{IN2}counted = self.getBeliefDistribution()",
    ),
    "joint: one jail for all": (
        "q6",
        "wrong-jail",
        "cells[i] = self.getJailPosition(i)",
        "cells[i] = self.getJailPosition(0)",
    ),
    "joint: resamples each ghost apart": (
        "q6",
        "ghosts-drawn-apart",
        "weights.sample()",
        "tuple(weights.sample()[i] for i in range(self.numGhosts))",
    ),
    "joint: ghost 0's reading for all": (
        "q6",
        "one-reading-for-all",
        "Prob(reading,",
        "Prob(observation[0],",
    ),
    "joint: restarts below 1e-9": ("q6", "needless-restart", "total() == 0", "total() < 1e-9"),
    "joint: one weight for all": (
        "q6",
        "weight-carried-over",
        f"{IN3}weight = 1",
        "",
        "for old in self.particles:",
        f"weight = 1.0{IN2}for old in self.particles:",
    ),
    "joint: jails count from 1": (
        "q6",
        "index-of-no-ghost",
        "jail = self.getJailPosition(i)",
        "jail = self.getJailPosition(i + 1)",
    ),
    "joint: no weight for a jailed ghost": (
        "q6",
        "restart-on-capture",
        "+= weight",
        "+= weight * all(y > 1 for x, y in old)",
    ),
    "joint: columns are zipped": (
        "q6",
        "ghosts-drawn-apart",
        *by_columns("weights = DiscreteDistribution()"),
    ),
    "joint: columns, with one distribution": (
        "q6",
        "ghosts-drawn-apart",
        *by_columns("weights.clear()"),
    ),
    "joint: combinations": (
        "q6",
        "start-one-order",
        "product(self.legalPositions, repeat=",
        "combinations_with_replacement(self.legalPositions, ",
    ),
    "joint: a particle for each cell": (
        "q6",
        None,
        "k in range(self.numParticles)",
        "k in range(len(self.legalPositions))",
    ),
    "joint: first weight only": (
        "q6",
        "only-first-reading",
        "enumerate(observation)",
        "enumerate(observation[:1])",
    ),
    "joint: the first ghost's cell for all": (
        "q6",
        "reading-with-another-cell",
        "particle[i], jail",
        "particle[0], jail",
    ),
    "joint: skips a reading of 0": (
        "q6",
        "zero-reading-ignored",
        "weight *=",
        "if reading: weight *=",
    ),
    "joint: weighs by the index of a cell": (
        "q6",
        "ghost-found-by-cell",
        "jail = self.getJailPosition(i)",
        "i = particle.index(particle[i]); reading = observation[i]; jail = self.getJailPosition(i)",
    ),
    "joint: skips the first reading": (
        "q6",
        "first-reading-ignored",
        "weight *=",
        "if i > 0: weight *=",
    ),
    "joint: skips the last reading": (
        "q6",
        "last-reading-ignored",
        "enumerate(observation)",
        "enumerate(observation[:-1])",
    ),
    # The joint filter's elapseTime.
    "joint: old cells": (
        "q7",
        "ghosts-see-old-cells",
        "gameState, now, g",
        "gameState, particle, g",
    ),
    "joint: reverse order": (
        "q7",
        "ghosts-move-in-reverse",
        "for g in range(self.numGhosts)",
        "for g in reversed(range(self.numGhosts))",
    ),
    "joint: random order": (
        "q7",
        None,
        "for g in range(self.numGhosts)",
        "for g in random.sample(range(self.numGhosts), self.numGhosts)",
    ),
    "joint: two ghosts move": (
        "q7",
        "last-ghost-never-moves",
        "for g in range(self.numGhosts)",
        "for g in range(2)",
    ),
    "joint: last ghost only": (
        "q7",
        "only-last-ghost-moves",
        "now[g] = ",
        "now = list(particle); now[g] = ",
    ),
    "joint: caches by own cell": (
        "q7",
        None,
        "moved = []",
        "moved, seen = [], {}",
        JOINT_DRAW,
        "seen.setdefault((g, now[g]), self.getPositionDistribution(gameState, now, g)).sample()",
    ),
    "joint: one random number a particle": (
        "q7",
        None,
        "now = list(particle)",
        "now, u = list(particle), random.random()",
        JOINT_DRAW,
        JOINT_DRAW[:-1] + "type('Same', (), {'random': lambda: u}))",
    ),
    "joint: one draw a state": (
        "q7",
        None,
        "moved = []",
        "moved, drawn = [], {}",
        "append(tuple(now))",
        "append(drawn.setdefault(particle, tuple(now)))",
    ),
    "joint: a particle for each ghost": (
        "q7",
        "particle-added-for-each-ghost",
        f"{IN3}moved.append",
        f"{IN3}    moved.append",
    ),
    "joint: lists": ("q7", "particle-is-a-list", "append(tuple(now))", "append(now)"),
    "joint: each ghost moves alone": (
        "q7",
        "ghosts-move-alone",
        JOINT_DRAW,
        "DiscreteDistribution(dict(self.transition_table(gameState, g)(now[g]))).sample()",
    ),
    "joint: the others are put in jail": (
        "q7",
        "ghosts-move-alone",
        "gameState, now, g",
        "gameState, [c if k == g else self.getJailPosition(k) for k, c in enumerate(now)], g",
    ),
    "joint: the others are put in its cell": (
        "q7",
        None,
        "gameState, now, g",
        "gameState, [now[g]] * self.numGhosts, g",
    ),
    "joint: moves by the index of a cell": (
        "q7",
        "ghost-found-by-cell",
        "g in range(self.numGhosts)",
        "g in [particle.index(cell) for cell in particle]",
    ),
    "joint: moves from one cell": (
        "q7",
        "move-from-no-particle",
        "gameState, now, g",
        "gameState, now[g], g",
    ),
    "joint: first ghost only": (
        "q7",
        "only-first-ghost-moves",
        "g in range(self.numGhosts)",
        "g in [0]",
    ),
    "joint: reverses each particle": (
        "q7",
        "wrong-jail",
        "tuple(now)",
        "tuple(reversed(now))",
    ),
    "joint: asks once for each own cell": (
        "q7",
        "move-cached-by-one-cell",
        "moved = []",
        "moved, cache = [], {}",
        f"now[g] = {JOINT_DRAW}",
        f"if (g, now[g]) not in cache:{IN3}        "
        f"cache[g, now[g]] = self.getPositionDistribution(gameState, now, g){IN3}    "
        "now[g] = cache[g, now[g]].sample()",
    ),
    "joint: the first ghost stays": (
        "q7",
        "first-ghost-never-moves",
        "g in range(self.numGhosts)",
        "g in range(1, self.numGhosts)",
    ),
    "joint: the last ghost stays": (
        "q7",
        "last-ghost-never-moves",
        "g in range(self.numGhosts)",
        "g in range(self.numGhosts - 1)",
    ),
}


WRONG_IN_BERKELEY = {
    "an elapse drops the jail, and normalizes": (
        2018,
        "q2",
        "jail-not-moved",
        "old in self.allPositions",
        "old in self.legalPositions",
        "self.beliefs = moved",
        "moved.normalize(); self.beliefs = moved",
    ),
    "no test for zero weight before util.sample": (
        2014,
        "q4",
        "no-restart",
        "sum(weights.itervalues()) == 0",
        "False",
        "self.guesses = util.nSample(weights.values(), weights.keys(), self.numParticles)",
        "for k in range(self.numParticles): self.guesses[k] = util.sample(util.Counter(weights))",
    ),
    "the real state is in self.beliefs": (
        2018,
        "q4",
        "particles-not-updated",
        f"else:{IN3}self.particles = [weights.sample() for _ in range(self.numParticles)]",
        f"else:{IN3}weights.normalize(); self.beliefs = weights",
        f"belief.normalize(){IN2}return belief",
        f"belief.normalize(){IN2}return getattr(self, 'beliefs', belief)",
    ),
    "the first ghost's agent moves them all": (
        2014,
        "q7",
        "another-ghosts-agent",
        "self.ghostAgents[i]))",
        "self.ghostAgents[0]))",
    ),
}
"""Edits to the right solutions in `berkeley`. Each entry begins with its edition's year."""
