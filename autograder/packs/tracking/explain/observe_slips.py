"""Known slips in `observe`, each with the result that it would give."""

from collections.abc import Callable, Iterator

from autograder.core.failure import Cause
from autograder.packs.tracking.judge.laws import Measure, State, World, push, unit, weighted
from autograder.packs.tracking.scenes import Call
from ghostbusters import Distancer, manhattanDistance

Slips = Iterator[tuple[Cause, Measure]]

EMPTY = Cause(
    "result-empty",
    "Your belief comes out empty or all 0. Is nothing stored in it, or is a line in the wrong "
    "place for its loop, so that only the last cell counts, which is the jail?",
)


def in_observe(world: World, call: Call, before: Measure, first: Call) -> Slips:
    """What each would make of the belief `before`."""
    captured, heard, evidence = world.captured(call), world.heard(call), world.evidence(call)
    jailed = push(before, *world.jailing(captured))

    def weighed(factor: Callable[[State], float], prior: Measure = jailed) -> Measure:
        return unit(weighted(prior, factor))

    if not weighted(jailed, evidence):
        afresh = push(world.uniform(), *world.jailing(captured))
        yield (
            Cause("restart-weighed", "After a restart, you weigh the new particles as well."),
            weighed(evidence, afresh),
        )
    if jailed != before:
        yield (
            Cause(
                "capture-ignored",
                "A reading of None leaves your belief as it was, but it means a capture.",
            ),
            before,
        )
    if captured:
        yield (
            Cause(
                "capture-wipes-belief",
                "A reading of None wipes out your belief, and puts nothing in the jail.",
            ),
            {},
        )
        yield (
            Cause(
                "capture-hides-readings",
                "Once one ghost is captured, your result ignores the others' readings.",
            ),
            jailed,
        )
        if len(heard) == 1:
            yield (
                Cause(
                    "capture-keeps-belief",
                    "After a reading of None, you add the jail and keep the old belief too.",
                ),
                unit(before | jailed),
            )
    else:
        yield Cause("reading-ignored", "Your result ignores the reading."), before
        everyone = push(before, *world.jailing(world.slots))
        yield (
            Cause(
                "reading-taken-for-capture",
                "You take an ordinary reading for a capture. Only None means that.",
            ),
            everyone,
        )
        yield EMPTY, {}
        yield (
            Cause(
                "result-uniform",
                "Your result is uniform, whatever the reading and the previous belief.",
            ),
            world.uniform(),
        )
    for which, keep in ("first", min), ("last", max):
        yield (
            Cause(
                f"only-{which}-state-weighed",
                f"All the weight ends up in one state, which here is the {which}. "
                "Check what each loop goes over, and which steps are inside it.",
            ),
            {keep(before, default=()): 1.0},
        )
    yield Cause("not-normalized", "Your result is not normalized."), weighted(jailed, evidence)
    yield (
        Cause(
            "states-counted-once",
            "Your result ignores the previous belief: it counts each state once, however likely.",
        ),
        weighed(evidence, dict.fromkeys(jailed, 1.0)),
    )
    yield (
        Cause("prior-ignored", "Your result ignores the previous belief."),
        weighed(evidence, world.uniform()),
    )
    yield (
        Cause("reading-counted-twice", "Your result counts the reading twice."),
        weighed(lambda s: evidence(s) ** 2),
    )
    yield (
        Cause("prior-counted-twice", "Your result counts the previous belief twice."),
        weighed(lambda s: evidence(s) * jailed[s]),
    )
    yield (
        Cause(
            "likelihood-added",
            "Your result adds the likelihood to the previous belief, where Bayes' rule multiplies.",
        ),
        unit({state: chance + evidence(state) for state, chance in jailed.items()}),
    )
    yield (
        Cause(
            "likelihood-as-possibility",
            "Your result asks only whether the reading is possible, and not how likely it is.",
        ),
        weighed(lambda state: evidence(state) > 0),
    )
    yield (
        Cause(
            "weighed-from-first-position",
            "Your result uses Pacman's first position, and he has moved since.",
        ),
        weighed(world.evidence(call._replace(pacman=first.pacman))),
    )
    if len(heard) > 1:
        yield (
            Cause(
                "weights-added-over-ghosts",
                "Your weights add over the ghosts, where independent readings multiply.",
            ),
            weighed(lambda state: sum(world.factors(call, state))),
        )
        yield (
            Cause("only-first-reading", "Only the first ghost's reading counts."),
            weighed(lambda s: world.factors(call, s)[0]),
        )
        yield (
            Cause("only-last-reading", "Only the last ghost's reading counts."),
            weighed(lambda s: world.factors(call, s)[-1]),
        )
        yield (
            Cause(
                "weights-added-to-one",
                "Your weight starts at 1 and adds the ghosts' likelihoods, where they multiply.",
            ),
            weighed(lambda state: 1 + sum(world.factors(call, state))),
        )
    elif (reading := heard[0]) is not None:
        likelihood, maze = (
            world.model.likelihood,
            Distancer(world.layout).distances_from(call.pacman),
        )
        yield (
            Cause(
                "likelihood-swapped",
                "Your likelihood has the reading and the true distance the wrong way round.",
            ),
            weighed(lambda state: likelihood(manhattanDistance(call.pacman, state[0]), reading)),
        )
        yield (
            Cause(
                "maze-distance-heard",
                "You measure distance through the maze, but the sensor hears through walls.",
            ),
            weighed(lambda state: state[0] in maze and likelihood(reading, maze[state[0]])),
        )
        yield (
            Cause(
                "noise-ignored",
                "You keep only the cells whose distance equals the reading, as if it had no noise.",
            ),
            weighed(lambda state: manhattanDistance(call.pacman, state[0]) == reading),
        )
        yield (
            Cause(
                "own-sensor-model",
                "You use a sensor model of your own, which forgets that a reading is never "
                "below 0.",
            ),
            weighed(lambda state: 2.0 ** -abs(manhattanDistance(call.pacman, state[0]) - reading)),
        )
