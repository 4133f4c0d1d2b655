"""The table of every cause that the tracking questions can name.

A cause has an id and a sentence. Programs count causes by id, so an id never changes, but a
sentence may be reworded. A sentence quotes no student: whatever belongs to one submission, such
as a line or a value, goes into the cause's evidence.

The causes that are read from exceptions serve every pack, and have their own table in
`ghostbusters.submission.error_causes`. To add a cause, see `autograder.packs.tracking.explain`.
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
    # The judge observes these while it tests particles.
    "belief-stale": "Your belief still describes the particles from before the call.",
    "belief-unsteady": (
        "Your belief changes when it is asked for twice, though the particles stay as they are. "
        "Build it in a new distribution each time, from the particles alone."
    ),
    "moves-not-their-own": "Your particles do not each make one move of their own.",
    "resampling-noisy": "Your resampling is noisier than one independent draw for each particle.",
    # The agent returns something that is not a legal move.
    "move-is-none": "You return None: on this path, no move is chosen or no return is reached.",
    "move-illegal": "You return a word that is not among getLegalPacmanActions().",
    "move-not-a-name": "You return something other than the name of a move.",
    # The agent follows one of the wrong strategies in strategies.py.
    "chases-captured": "You also chase ghosts that are already captured.",
    "living-index-too-low": (
        "You test getLivingGhosts()[i] for ghost i, but entry 0 is Pacman's: ghost i's is i + 1."
    ),
    "living-index-too-high": (
        "You test the next ghost's entry of getLivingGhosts(): ghost i's is i + 1."
    ),
    "chases-only-captured": "You chase only the ghosts that are captured, and skip the free ones.",
    "chases-first-free": "You always chase the first free ghost.",
    "chases-last-free": "You always chase the last free ghost.",
    "chases-first-ghost": "You always chase ghost 0, free or not.",
    "chases-last-ghost": "You always chase the last ghost, free or not.",
    "skips-first-free": "You leave out the first free ghost.",
    "skips-last-free": "You leave out the last free ghost.",
    "skips-first-ghost": "You leave out ghost 0.",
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
    "target-by-manhattan": "You choose the target by Manhattan distance, through walls.",
    "chases-farthest": "You chase the farthest ghost.",
    "target-by-least-coordinates": (
        "You choose the target with the least coordinates, and not the least distance."
    ),
    "target-by-greatest-coordinates": (
        "You choose the target with the greatest coordinates, and not the least distance."
    ),
    "move-by-manhattan": "You choose the move by Manhattan distance, through walls.",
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
