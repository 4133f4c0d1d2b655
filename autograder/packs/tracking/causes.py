"""The table of every cause that the tracking questions can name.

A cause has an id and a sentence. Programs count causes by id, so an id never changes, but a
sentence may be reworded. A sentence quotes no student: whatever belongs to one submission, such
as a line or a value, goes into the cause's evidence.

The causes that are read from exceptions serve every pack, and have their own table in
`ghostbusters.submission.error_causes`. To add a cause, see CONTRIBUTING.md.
"""

from ghostbusters.submission.cause import Cause

SENTENCES = {
    # The filter holds something that is not a belief, or not a list of particles.
    "belief-is-none": "Your getBeliefDistribution returns None.",
    "belief-not-a-distribution": "Your belief is not a distribution.",
    "belief-not-a-probability": "Your belief holds a value that is not a probability.",
    "particles-missing": "Nothing sets self.particles: it is missing, or has another name.",
    "particles-not-a-list": "You make self.particles something other than a list.",
    "state-not-a-cell": "You store something other than a cell where a cell belongs.",
    "particle-is-a-list": "You store a particle as a list, but it must be a tuple.",
    "particle-not-a-tuple": "A particle is not a tuple with one cell for each ghost.",
    "particle-holds-no-cell": "A particle holds something other than a cell for one of its ghosts.",
    "particle-of-wrong-length": "A particle does not have exactly one cell for each ghost.",
    # The judge names these with no further proof, so they say only what it observed.
    "belief-stale": (
        "Your belief stays as it was, though the particles have changed. Count it from the "
        "particles each time."
    ),
    "belief-unsteady": (
        "Your belief changes when it is asked for twice, though the particles stay as they are. "
        "Build it in a new distribution each time, from the particles alone."
    ),
    "moves-not-their-own": (
        "Your new particles cannot have come from the old ones by one possible move each."
    ),
    "resampling-noisy": (
        "Your new particles are equal more often than independent draws from the right weights are."
    ),
    # A filter starts wrongly.
    "start-includes-jail": "Your start includes the jail, but only legalPositions belong in it.",
    "start-leaves-out-cells": "Your start leaves out one cell.",
    "start-in-one-state": "Your start puts every particle in the same state.",
    "start-at-random": (
        "Your start draws cells at random, which does not spread the particles evenly."
    ),
    "remainder-in-one-cell": "You put all the particles that are left over into one cell.",
    "start-ghosts-apart": (
        "Your start never puts two ghosts in one cell, though they may share one."
    ),
    "start-ghosts-together": "Your start always puts all the ghosts in the same cell.",
    "start-one-order": (
        "Your start uses combinations of cells, and so leaves out their other orders."
    ),
    "start-unshuffled": (
        "Your start favours some tuples: it takes the first ones of a list that is not shuffled."
    ),
    # There is a wrong number of particles.
    "no-particles": "You leave self.particles empty.",
    "one-particle": "You keep just one particle, but all numParticles are needed.",
    "one-particle-too-few": "You always make exactly one particle too few.",
    "one-particle-too-many": "You always make exactly one particle too many.",
    "remainder-dropped": (
        "You drop the particles left over when numParticles does not divide evenly."
    ),
    "last-pass-finished": (
        "You give every state the same number of particles, and so go beyond numParticles."
    ),
    "all-particles-a-state": (
        "You make numParticles particles for each cell or tuple, and not numParticles in all."
    ),
    "one-particle-a-state": (
        "You make one particle for each cell or tuple, and not numParticles in all."
    ),
    "copies-lost": "You keep one particle for each distinct state, and lose its copies.",
    "particles-appended": "You add the new particles to the old ones, which they should replace.",
    "particle-added-for-each-ghost": (
        "You add each particle once for every ghost, and not just once."
    ),
    "particle-for-every-move": (
        "You add a particle for every possible move, but each particle should draw one move."
    ),
    "shares-rounded": (
        "You round each state's share to a whole number of particles, so the counts do not add "
        "up to numParticles."
    ),
    # getBeliefDistribution miscounts the particles.
    "belief-empty": "Your belief is empty or all 0, though you have particles.",
    "belief-not-normalized": (
        "Your belief has the proportions of the particles, but is not normalized."
    ),
    "belief-ignores-counts": (
        "Your belief is the same for each state, however many particles are there."
    ),
    "belief-leaves-out-jail": "Your belief leaves out the jail, where you do have particles.",
    # The sensor model or the transition model gets a wrong argument.
    "cell-for-reading": (
        "You give getObservationProb something other than one ghost's reading as the reading."
    ),
    "no-cell-given": (
        "You give getObservationProb something other than a cell for Pacman or for the ghost."
    ),
    "wrong-reading-given": (
        "You give getObservationProb something other than the observation as the reading."
    ),
    "wrong-pacman-given": "You give getObservationProb something other than Pacman's present cell.",
    "wrong-jail-given": "You give getObservationProb something other than the ghost's own jail.",
    "pacman-and-ghost-swapped": (
        "You give getObservationProb Pacman's cell and the ghost's cell the wrong way round."
    ),
    "ghost-and-jail-swapped": (
        "You give getObservationProb the ghost's cell and the jail the wrong way round."
    ),
    "one-cell-weighed": (
        "You give getObservationProb the same ghost cell every time, and not each cell in turn."
    ),
    "state-not-first": "You ask for a ghost's move without the game state as the first argument.",
    "move-from-no-cell": "You ask for a ghost's move from something that is not a cell.",
    "move-from-no-particle": (
        "You ask for a ghost's move without the whole particle, which has every ghost's cell."
    ),
    "one-cell-moved": (
        "You ask for the ghost's move from the same cell every time, and not from each old cell."
    ),
    "index-of-no-ghost": (
        "You pass an index that is no ghost's. In code, ghost 1 has index 0 and the last ghost has "
        "index numGhosts - 1."
    ),
    "another-ghosts-agent": "You ask for one ghost's move with another ghost's agent.",
    # The result is not stored as it should be.
    "state-shared-by-filters": (
        "The filters of all the ghosts share one state, because it belongs to the class. Set it "
        "on self."
    ),
    "result-not-stored": (
        "You work out the right result, but never store it in self.beliefs or self.particles."
    ),
    "particles-not-updated": (
        "Your belief changes, but self.particles stays as it was. The particles must be the "
        "filter's state."
    ),
    "result-empty": "Whatever the previous belief is, your new belief comes out empty or all 0.",
    "items-missing": (
        "You store x coordinates in place of cells. A loop over a distribution gives only its "
        "cells; for pairs of a cell and its probability, loop over .items()."
    ),
    # These can happen in either observe or elapseTime.
    "prior-ignored": "Your result ignores the previous belief.",
    "wrong-formula": "You use a wrong formula for the new belief.",
    "not-normalized": "Your result has the right proportions, but is not normalized.",
    "normalized-in-loop": (
        "You normalize inside the loop, while the new belief is still unfinished."
    ),
    "total-in-loop": "You divide by a total that changes as you divide. Take the total only once.",
    "result-rounded": "You round the probabilities.",
    "wrong-jail": "You put a ghost in another ghost's jail.",
    "ghost-found-by-cell": (
        "When two ghosts share a cell, you treat both as the first of them, as "
        "particle.index(cell) would. Use enumerate."
    ),
    # observe weighs wrongly.
    "reading-ignored": "Your result ignores the reading.",
    "states-counted-once": (
        "You count each state once, however many particles are in it. Their weights should add up."
    ),
    "reading-counted-twice": "Your result counts the reading twice.",
    "prior-counted-twice": "Your result counts the previous belief twice.",
    "likelihood-added": (
        "Your result adds the likelihood to the previous belief, but Bayes' rule multiplies them."
    ),
    "impossible-states-kept": (
        "A state whose likelihood is 0 keeps its old belief, but should get 0."
    ),
    "constant-added": (
        "You add a small constant to each weight, so that no state is ever ruled out."
    ),
    "cells-skipped-in-weighing": "You never weigh some of the cells where the ghost may be.",
    "weighed-from-first-position": (
        "Your result uses Pacman's first position, and he has moved since."
    ),
    "maze-distance-heard": (
        "You measure distance through the maze, but the sensor hears through walls."
    ),
    "noise-ignored": (
        "You keep only the cells whose distance equals the reading, as if it had no noise."
    ),
    "weights-added-over-ghosts": (
        "Your weights add over the ghosts, but independent readings multiply."
    ),
    "weight-carried-over": (
        "Each particle's weight starts from the previous particle's. Reset it to 1 for each one."
    ),
    "only-first-reading": "Only the first ghost's reading counts in your weights.",
    "only-last-reading": "Only the last ghost's reading counts in your weights.",
    "first-reading-ignored": "Your weights leave out the first ghost's reading.",
    "last-reading-ignored": "Your weights leave out the last ghost's reading.",
    "one-reading-for-all": (
        "You weigh every ghost with the same reading, which is the first ghost's."
    ),
    "reading-with-another-cell": "You weigh one ghost's reading against another ghost's cell.",
    # observe mishandles a capture.
    "capture-ignored": "A reading of None leaves your belief as it was, but it means a capture.",
    "capture-wipes-belief": (
        "A reading of None wipes out your belief, and puts nothing in the jail."
    ),
    "capture-keeps-belief": (
        "After a reading of None, you add the jail but keep the old belief too."
    ),
    "capture-hides-readings": (
        "When one ghost is captured, you lose readings of ghosts that are still free."
    ),
    "captured-ghost-free": "After a reading of None, you still have that ghost outside its jail.",
    "zero-taken-for-capture": "You treat a reading of 0 as a capture. Only None means that.",
    "zero-reading-ignored": (
        "You skip a reading of 0 as if it were None, but it is an ordinary reading."
    ),
    "reading-taken-for-capture": (
        "You treat an ordinary reading as a capture. Only None means that."
    ),
    "jail-share-kept": (
        "You never weigh the share in the jail, which a reading other than None rules out."
    ),
    # A particle filter restarts when it should not, or does not when it should.
    "no-restart": "When every weight is 0, your filter does not restart.",
    "draw-after-restart": (
        "After a restart, you go on to draw from the old weights, which are all 0."
    ),
    "jail-in-place-of-restart": (
        "When every weight is 0, you send the particles to jail. The filter should restart, "
        "because only a reading of None means a capture."
    ),
    "restart-weighed": "After a restart, you weigh the new particles as well.",
    "restart-frees-ghost": "After a restart, a captured ghost is no longer in its jail.",
    "needless-restart": (
        "Your filter starts again from uniform, though some particles fit the reading."
    ),
    "weights-all-zero": (
        "All your weights come out 0, though the likelihoods do not, so your filter starts again."
    ),
    "restart-on-capture": (
        "Your filter starts again from uniform when a ghost reads None. That ghost is in its "
        "jail, where the reading has likelihood 1."
    ),
    "restart-in-elapse": "Your elapseTime starts the filter again, which forgets all that it knew.",
    # observe resamples wrongly.
    "no-resampling": "You work out the right weights, but leave self.particles as it was.",
    "draws-ignore-weights": (
        "Your weights are right, but your new particles are not drawn in proportion to them."
    ),
    "likeliest-state-copied": (
        "You give everything to the likeliest state, but each state should get its own share."
    ),
    "one-draw-copied": (
        "You make one draw and copy it to every particle. Each needs a draw of its own."
    ),
    "one-particle-not-drawn": "One of the particles gets no draw, and stays as it was.",
    "drawn-in-loop": "You draw inside the loop that weighs, before all the weights are in.",
    "particles-overwritten-while-drawn": (
        "You overwrite the particles while you are still drawing from them. Build a new list."
    ),
    "ghosts-drawn-apart": (
        "You resample each ghost by itself, which forgets which cells went together. Weigh and "
        "draw whole particles."
    ),
    # elapseTime moves wrongly.
    "no-move": "Your belief does not move at all.",
    "moved-twice": "Your ghost moves twice in one turn.",
    "prediction-added-to-prior": (
        "You add the prediction onto the old belief, which it should replace."
    ),
    "prediction-written-into-prior": (
        "You write the prediction into the old belief while you are still reading it. Build it in "
        "a new, empty distribution."
    ),
    "stored-in-loop": "You replace the old belief inside the loop that is still reading it.",
    "flows-overwritten": (
        "Each old cell overwrites what the others gave to a new cell, but their shares should add "
        "up."
    ),
    "only-last-state-moved": "Only the moves from the last cell reach your result.",
    "cells-skipped-in-moving": (
        "You never move the belief from some of the cells where the ghost may be."
    ),
    "jail-not-moved": (
        "Your elapseTime moves only what is on the floor, so you lose what was in the jail."
    ),
    "transition-backwards": (
        "Your transition runs backwards: it uses the probability of going from the new cell to "
        "the old one."
    ),
    "new-cell-belief-used": (
        "You multiply a move's probability by the belief in the new cell, and not in the old one."
    ),
    "move-probability-left-out": (
        "You give each move the old cell's whole belief, without multiplying by the move's "
        "probability."
    ),
    "possible-moves-alike": "You treat every move that the ghost might make as equally likely.",
    "likeliest-move-only": (
        "You always take the likeliest move, but each move should have its own chance."
    ),
    "moved-from-first-position": (
        "Your ghost reacts to Pacman's first position, and he has moved since."
    ),
    "one-particle-moves": "Only one of your particles draws a move.",
    "one-move-for-equal-particles": (
        "Particles in the same state all make the same move. Each needs a draw of its own."
    ),
    "move-cached-by-one-cell": (
        "You reuse a ghost's move for every particle that has this ghost in the same cell, but "
        "the move also depends on where the other ghosts are."
    ),
    "ghosts-move-alone": (
        "Each of your ghosts moves as if it were alone, but its move depends on where the others "
        "are."
    ),
    "ghosts-see-old-cells": (
        "Each of your ghosts sees the others' old cells, and not the moves that they have just "
        "made."
    ),
    "ghosts-move-in-reverse": "Your ghosts move in reverse order.",
    "only-first-ghost-moves": "Only your first ghost moves.",
    "only-last-ghost-moves": "Only your last ghost moves.",
    "first-ghost-never-moves": "Your first ghost never moves.",
    "last-ghost-never-moves": "Your last ghost never moves.",
    # The agent returns something that is not a legal move.
    "move-is-none": "You return None: on this path, no move is chosen or no return is reached.",
    "move-illegal": "You return a word that is not among getLegalPacmanActions().",
    "move-not-a-name": "You return something other than the name of a move.",
    # The agent follows a wrong strategy.
    "chases-captured": "You also chase ghosts that are already captured.",
    "living-index-too-low": (
        "For self.ghostBeliefs[i] you test getLivingGhosts()[i], but entry 0 is Pacman's. The "
        "ghost's own entry is [i + 1]."
    ),
    "living-index-too-high": (
        "For self.ghostBeliefs[i] you test getLivingGhosts()[i + 2], which is the next ghost's. "
        "The ghost's own entry is [i + 1]."
    ),
    "chases-only-captured": "You chase only the ghosts that are captured, and skip the free ones.",
    "chases-first-free": "You always chase the first free ghost.",
    "chases-last-free": "You always chase the last free ghost.",
    "chases-first-ghost": "You always chase the first ghost, free or not.",
    "chases-last-ghost": "You always chase the last ghost, free or not.",
    "skips-first-free": "You leave out the first free ghost.",
    "skips-last-free": "You leave out the last free ghost.",
    "skips-first-ghost": "You leave out the first ghost.",
    "skips-last-ghost": "You leave out the last ghost.",
    "chases-surest": "You chase the ghost that you are surest of, and not the nearest.",
    "beliefs-added": (
        "You add the ghosts' beliefs together, where each has a likeliest cell of its own."
    ),
    "peak-carried-over": (
        "The greatest probability so far carries over from one ghost to the next: reset it."
    ),
    "zero-reading-skipped": "You take a reading of 0 for a capture.",
    "least-likely-cell": "You take each ghost's least likely cell.",
    "greatest-key": (
        "You take the greatest key of a belief, as max(belief) does, and not its likeliest cell."
    ),
    "least-key": (
        "You take the least key of a belief, as min(belief) does, and not its likeliest cell."
    ),
    "first-cell": "You take the first cell of a belief, whatever its probability.",
    "last-cell": "You take the last cell of a belief, whatever its probability.",
    "nearest-possible-cell": (
        "You head for the nearest cell where a ghost might be, and not for its likeliest cell."
    ),
    "target-by-manhattan": (
        "You choose the target by a distance that goes through walls, such as Manhattan distance."
    ),
    "expected-distance": (
        "You average the distance over a ghost's whole belief. This question asks for the distance "
        "to its likeliest cell."
    ),
    "chases-farthest": "You chase the farthest ghost.",
    "target-by-least-coordinates": (
        "You choose the target with the least coordinates, and not the least distance."
    ),
    "target-by-greatest-coordinates": (
        "You choose the target with the greatest coordinates, and not the least distance."
    ),
    "move-by-manhattan": (
        "You choose the move by a distance that goes through walls, such as Manhattan distance."
    ),
    "steers-by-coordinates": (
        "You steer by the target's coordinates, and not by the distance through the maze."
    ),
    "moves-away": "You move away from the target.",
    "distance-zero-mishandled": (
        "You pass over the move that reaches the target: a distance of 0 is mishandled."
    ),
    "first-move-skipped": "You never try the first of the legal moves.",
    "always-stops": "Wherever the ghosts are, you return Stop: the moves' distances do not decide.",
    "always-first-move": (
        "Wherever the ghosts are, you return the first legal move: the moves' distances do not "
        "decide."
    ),
    "always-last-move": (
        "Wherever the ghosts are, you return the last legal move but Stop: the moves' "
        "distances do not decide."
    ),
    "always-first-by-name": (
        "Wherever the ghosts are, you return the move that is first by name: the moves' "
        "distances do not decide."
    ),
    "always-last-by-name": (
        "Wherever the ghosts are, you return the move that is last by name: the moves' "
        "distances do not decide."
    ),
}


def cause(cause_id: str, evidence: str = "") -> Cause:
    """Return the cause with this id, and with the evidence that one submission gave for it."""
    return Cause(cause_id, SENTENCES[cause_id], evidence)
