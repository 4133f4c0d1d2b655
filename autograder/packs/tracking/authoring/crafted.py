"""Hand-written scenes, which bring out the cases that a recorded game seldom has."""

from random import Random
from typing import NamedTuple

from autograder.packs.tracking.authoring.mazes import from_sketch
from autograder.packs.tracking.scenes import FILTER_QUESTIONS, Scene
from ghostbusters import Reading


class Plan(NamedTuple):
    """The description of a scene, before its maze is shifted and mirrored at random."""

    name: str
    sketch: str
    """The maze's rows from the top, joined by `/`. A `%` is a wall, and a letter names a cell."""
    ghosts: str
    """The kind of each ghost, separated by spaces."""
    script: str
    """A word for each turn: the letter of Pacman's cell, and then the readings.

    Examples are `a3` and `b4,-`, where a dash is a reading of None. In a scene that calls only
    `elapseTime`, a word is just the letter.
    """
    particles: int = 0
    repeats: int = 1


HALL = "a" + "." * 14
TEE = "...%a/%.%%b"
APART = "a%%%%%%%%./.%%%%%%%%."
TWO_GHOSTS = "random random"
THREE_GHOSTS = "random random random"
FOUR_GHOSTS = "random random random random"

# The numbers at the end of a plan are its particles and its repeats.
PLANS = {
    "q1": [
        Plan("a short corridor", "ab..", "random", "a2 a3 b1 b0 a2"),
        Plan("faint readings, for a long time", "a...", "random", "a9 " * 180),
        Plan("three captures", "ab./%..", THREE_GHOSTS, "a2,3,1 b3,-,2 b-,-,0 a-,-,1 a-,-,-"),
        Plan("round a wall", "a%.%./b%.%%/c..%%", "random", "a3 b2 c5 c0"),
        Plan("a change of mind", "a........", "random", "a1 " * 10 + "a8 " * 11),
        Plan("beyond the noise", HALL, "random", "a12 a3 a15 a-"),
    ],
    "q2": [
        Plan("a junction", TEE, "random", "a a a a"),
        Plan("a ghost that drifts south", TEE, "south", "a a a a a"),
        Plan("four kinds at once", TEE, "south stationary random dispersing", "a a b b"),
        Plan("Pacman behind a wall", "abcd/%%%%/..../.%..", "directional", "a a b c d d c b a"),
        Plan("a long chase", "a%........", "directional", "a " * 20),
        Plan("Pacman in reach", "abc../%%.%%", "random", "a3 b2 c1 c2 b0 b- a- a-"),
        Plan("two chasers", "abc./%%..", "directional south", "a3,3 b2,3 c-,1 b-,2 b-,- a-,-"),
        Plan("ghosts that stand still", "abc..", "stationary", "a3 b3 c1 b2"),
    ],
    "q4": [
        Plan("three cells", "ab.", "random", "a2 a1 b1 b0", 1000, 4),
        Plan("a short corridor", "ab..", "random", "a3 a1 b2", 1001, 4),
        Plan("a sharp reading", "a......", "random", "a0", 1500, 20),
        Plan("two particles", "a..", "random", "a1", 2, 700),
        Plan("three particles", "a..", "random", "a2", 3, 400),
        Plan("one particle", "a...", "random", "a2 a9 a20 a-", 1, 5),
        Plan("faint readings", "a%..", "random", "a9 a9", 601, 3),
        Plan("three captures", "ab./%..", THREE_GHOSTS, "a2,3,1 b3,-,2 b-,-,0 a-,-,-", 203),
        Plan("fewer particles than cells", "a%.%./b%.%%/c..%%", "random", "a3 b2", 5, 10),
        Plan("round a wall", "a%.%./b%.%%/c..%%", "random", "a3 b2 c5", 1005, 2),
        Plan("every weight is zero", HALL, "random", "a0 a16 a5 a30 a21 a0 a-", 607),
        Plan("the faintest reading", HALL, "random", "a21", 15),
    ],
    "q5": [
        Plan("a junction", TEE, "random", "a a a", 1200, 4),
        Plan("a ghost that gives chase", "...%a", "directional", "a a", 1500, 20),
        Plan("a ghost that drifts south", TEE, "south", "a a a", 1200, 5),
        Plan("three particles", "..%a/.%%%", "south", "a a", 3, 400),
        Plan("two particles, many turns", "...%a", "random", "a " * 300, 2),
        Plan("ghosts that stand still", "abc..", "stationary stationary", "a a b c", 103),
        Plan("Pacman in reach", "abc../%%.%%", "directional random", "a a b c c b", 600, 2),
        Plan("Pacman behind a wall", "abcd/%%%%/....", "directional", "a a b c d d c", 800, 2),
        Plan("a capture", "abc../%%.%%", "random", "a3 b2 c1 b- a-", 600),
    ],
    "q6": [
        Plan("a short corridor", "ab.", TWO_GHOSTS, "a1,2 b1,0 a2,1", 900, 4),
        Plan("sharp readings", "a...", TWO_GHOSTS, "a0,3", 1200, 15),
        Plan("two particles", "a..", TWO_GHOSTS, "a1,2", 2, 700),
        Plan("fewer particles than states", "a../%%.", TWO_GHOSTS, "a2,3 a1,2", 5, 200),
        Plan("three ghosts", "ab./%.%", THREE_GHOSTS, "a1,2,0 b0,1,2", 1001, 2),
        Plan("far fewer particles than states", "a..../%%.%%", THREE_GHOSTS, "a1,4,2", 100, 5),
        Plan("faint readings", "a%../%%..", FOUR_GHOSTS, "a10,10,10,10", 700),
        Plan("captures", "a...", TWO_GHOSTS, "a3,3 a-,0 a-,0 a-,3 a-,-", 1500),
        Plan(
            "captures in another order", "a...", THREE_GHOSTS, "a3,0,1 a0,3,- a3,-,- a-,-,-", 1200
        ),
        Plan("a capture at the first reading", "a...", TWO_GHOSTS, "a3,- a0,-", 800),
        Plan("every weight is zero", "a...", TWO_GHOSTS, "a0,3 a2,30 a3,0 a-,30 a-,0 a-,30", 1003),
        Plan("a reading that was possible", APART, TWO_GHOSTS, "a0,9 a9,9 a0,- a9,-", 600),
        Plan("the faintest readings", ".%./%a%/.%.", FOUR_GHOSTS, "a9,9,9,9", 2, 30),
    ],
    "q7": [
        Plan("one ghost watches another", "..%a", "random dispersing", "a a a", 1000, 4),
        Plan("the watcher moves first", "..%a", "dispersing random", "a a a", 1000, 2),
        Plan("a few particles", "..%a", "random dispersing", "a a", 2, 300),
        Plan("two particles, many turns", "....%a", TWO_GHOSTS, "a " * 200, 2),
        Plan("two watchers", "...%a", "dispersing dispersing", "a a a", 1000, 2),
        Plan("three in a row", "...%a", "random dispersing dispersing", "a a a", 1200, 2),
        Plan("ghosts that stand still", "abc.", "stationary stationary", "a a b", 203),
        Plan("three kinds", "ab./%%.", "south directional dispersing", "a a b b a", 1000),
        Plan("Pacman behind a wall", "abc/%%%/...", "south directional", "a a b c c", 1000),
        Plan("a capture", "ab../%%.%", "dispersing dispersing", "a3,2 b2,1 b-,2 a-,3 a-,-", 800),
    ],
}


def crafted_scenes(rng: Random) -> list[Scene]:
    """Return a scene for every plan, on a maze that is shifted and mirrored at random."""
    return [_scene_of(question, plan, rng) for question, plans in PLANS.items() for plan in plans]


def _scene_of(question: str, plan: Plan, rng: Random) -> Scene:
    ghosts = tuple(plan.ghosts.split())
    layout, cell_of_letter = from_sketch(plan.name, plan.sketch, len(ghosts), rng)
    words = plan.script.split()
    steps = tuple((cell_of_letter[word[0]], _readings(word[1:], len(ghosts))) for word in words)
    has_readings = len(words[0]) > 1
    is_about_observe = FILTER_QUESTIONS[question].partner is None
    if is_about_observe:
        mode = "observe"
    elif has_readings:
        mode = "turns"
    else:
        mode = "elapse"
    return Scene(question, layout, ghosts, steps, mode, plan.particles, plan.repeats)


def _readings(text: str, ghost_count: int) -> tuple[Reading, ...]:
    """Return the readings in a text such as "4,-"."""
    if not text:
        # Even a turn that only elapses needs readings, to say that the ghosts are free.
        return (3,) * ghost_count
    return tuple(None if reading == "-" else int(reading) for reading in text.split(","))
