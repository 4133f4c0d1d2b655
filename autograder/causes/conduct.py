"""Causes that show in what a call does with its state: storing, drawing and starting again."""

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from autograder.causes import Cause
from autograder.causes.exhibits import Exhibit, misfit
from autograder.checks.beliefs import resembles
from autograder.checks.laws import gap, push, summed, unit
from autograder.drivers.watch import DRAWS
from autograder.scenes import ELAPSE, OBSERVE
from ghostbusters.resampling import SCHEMES

SAME_MOVE = "Particles in the same state all make the same move. Each needs its own draw."


def trespasses(exhibit: Exhibit) -> Iterator[Cause]:
    """Changes to what is not the call's own."""
    signs = exhibit.seen.signs
    if "shares" in signs:
        yield Cause(
            "The filters of all the ghosts share one state, as it belongs to the class. "
            "Set it on self."
        )
    if "shrinks" in signs:
        yield Cause(
            "You change self.legalPositions itself, where a copy of it is needed.",
            f"Its length changes at {signs['shrinks']}.",
        )
    for line in exhibit.called("seed") if exhibit.n else ():
        yield Cause("You seed the generator in every call, so its draws repeat.", f"See {line}.")


def lost_results(exhibit: Exhibit) -> Iterator[Cause]:
    """The state is as it was, and a new one was made but never stored."""
    if exhibit.after != exhibit.before or "stores" in exhibit.seen.signs:
        return
    state = "self.particles" if exhibit.n else "self.beliefs"
    if exhibit.n:
        lists = {name: exhibit.counts(value) for name, value in exhibit.seen.held.items()}
        made = [
            k
            for k, v in lists.items()
            if v and v != exhibit.before and misfit(v, exhibit.right) < 1
        ]
    else:
        beliefs = {name: exhibit.measure(pairs) for name, pairs in exhibit.mappings()}
        made = [
            k for k, v in beliefs.items() if v and resembles(exhibit.call, unit(v), exhibit.right)
        ]
    if made:
        yield Cause(
            f"You work out the right result, and never store it in {state}.",
            f"At the end it is in {made[-1]}.",
        )


def needless_restarts(exhibit: Exhibit, start_methods: tuple[str, ...]) -> Iterator[Cause]:
    """The call starts the filter again, and should not."""
    lines = exhibit.called(*start_methods)
    if not (lines and exhibit.right):
        return
    weights = [exhibit.measure(pairs) for _, pairs in exhibit.mappings()]
    sentence = "Your filter starts again from uniform, though some particles fit the reading."
    if exhibit.call.method == ELAPSE:
        sentence = "Your elapseTime starts the filter again, which forgets all that it knew."
    elif {} in weights and not any(weights):
        sentence = (
            "All your weights come out 0 though the likelihoods do not, so your filter starts "
            "again. Are they never stored, or multiplied onto a 0?"
        )
    if exhibit.call.method == OBSERVE and exhibit.world.captured(exhibit.call) and {} in weights:
        sentence = (
            "With a reading of None, all your weights come out 0 and your filter starts again. "
            "A captured ghost in jail has likelihood 1."
        )
    asked = sum(exhibit.called("getObservationProb").values())
    if 0 < asked <= len(exhibit.world.ghosts) < len(exhibit.before) - 1:
        sentence = "You test for a restart inside the loop, before all the weights are in."
    yield Cause(sentence, f"The restart is at {next(iter(lines))}.")


def missed_restarts(exhibit: Exhibit, start_methods: tuple[str, ...]) -> Iterator[Cause]:
    """Every weight is 0, and the call does not simply start again."""
    if not exhibit.n or exhibit.right:
        return
    draws = exhibit.seen.draws
    has_weight = any(map(exhibit.measure, draws.values()))
    if exhibit.called(*start_methods):
        if draws and not has_weight:
            yield Cause(
                "After a restart you go on to draw from the old weights, which are all 0.",
                f"The draw is at {next(iter(draws))}.",
            )
    elif has_weight:
        if exhibit.after.keys() <= exhibit.prior.keys() | exhibit.before.keys():
            yield Cause("You give weight to particles that the reading rules out.")
    elif exhibit.after in ({}, exhibit.before, push(exhibit.before, *exhibit.jailing)):
        yield Cause("When every weight is 0, your filter does not restart.")


def unfinished(exhibit: Exhibit) -> Iterator[Cause]:
    """A distribution is used while it is still being built."""
    signs = exhibit.seen.signs
    for sign, sentence in {
        "repeats normalize": "You normalize inside the loop, while the sum is still unfinished.",
        "repeats sample": "You draw inside the loop that weighs, before all the weights are in.",
        "stores again": "You replace the old state inside the loop that is still reading it.",
    }.items():
        if sign in signs:
            yield Cause(sentence, f"See {signs[sign]}.")
    if "repeats total" in signs and not exhibit.n and abs(sum(exhibit.after.values()) - 1) > 1e-9:
        yield Cause(
            "You take total() inside a loop that changes it. Take it once, before you divide.",
            f"See {signs['repeats total']}.",
        )
    if exhibit.call.method == ELAPSE and "reads on" in signs:
        yield Cause(
            "You write the prediction into the old belief while you are still reading it. "
            "A second name for a distribution is not a copy: begin with an empty one.",
            f"The old belief first changes at {signs['overwrites']}.",
        )


def bad_draws(exhibit: Exhibit) -> Iterator[Cause]:
    """The particles do not come from the weights in the way that they should."""
    draws, n = exhibit.called(*DRAWS), sum(exhibit.after.values())
    line, count = next(iter(draws), ""), sum(draws.values())
    singly = bool(draws) and draws == exhibit.called("sample", "sampleFromCounter")
    if singly and count == 1 and len(exhibit.after) == 1 and n > 1:
        yield Cause(
            "You make one draw and copy it to every particle. Each needs a draw of its own.",
            f"The draw at {line} is made once.",
        )
    ghosts = len(exhibit.world.ghosts)
    if exhibit.call.method == ELAPSE and singly and n > 20:
        evidence = f"{n:,.0f} particles get {count} draws, at {line}."
        if count <= ghosts and gap(exhibit.after, exhibit.before) <= 1:
            yield Cause("Only one particle moves: the draw is outside its loop.", evidence)
        elif len(exhibit.before) <= count <= len(exhibit.before) * ghosts < n:
            yield Cause(SAME_MOVE, evidence)
    if exhibit.call.method != OBSERVE or not exhibit.right:
        return
    if singly and count == n * ghosts > n:
        yield Cause("You draw each ghost's cell apart, where one draw gives a whole particle.")
    for line, pairs in exhibit.seen.draws.items():
        if exhibit.measure(pairs) and _is_jumbled(exhibit, pairs):
            yield Cause(
                "Your weights are not in the same order as your particles.",
                f"At {line}, equal particles have different weights.",
            )
    right = [where for where, weights in exhibit.weights() if gap(weights, exhibit.right) < 1e-9]
    if not right or (exhibit.exact is not None and n > 50):
        return
    evidence, strays = f"The weights are right in {right[0]}.", exhibit.after.keys() - exhibit.right
    is_likeliest = [exhibit.right.get(s) for s in exhibit.after] == [max(exhibit.right.values())]
    schemes = exhibit.called(*SCHEMES)
    if exhibit.after == exhibit.before and not (draws or schemes):
        yield Cause("You work out the weights, and never draw new particles by them.", evidence)
    elif is_likeliest and not (draws or schemes):
        yield Cause("You take the likeliest state for every particle, and draw none.", evidence)
    elif schemes and misfit(exhibit.after, exhibit.right) >= 1:
        yield Cause(
            "Your weights are right, but resample's indices do not pick by them. "
            "They are places in the list of weights that you gave it.",
            evidence,
        )
    elif (singly and count < n) or 0 < sum(exhibit.after[s] for s in strays) <= 2 < n:
        yield Cause("Some old particles are kept, with no draw to replace them.", evidence)
    elif not draws and misfit(exhibit.after, exhibit.right) >= 1:
        yield Cause("Your weights are right, but your draws do not follow them.", evidence)


def running_weights(exhibit: Exhibit) -> Iterator[Cause]:
    """Each particle's weight still has all the earlier particles' in it."""
    if exhibit.call.method == OBSERVE and exhibit.n > 1 and exhibit.exact:
        particles = [s for s in sorted(exhibit.before) for _ in range(round(exhibit.before[s]))]
        weights = list(map(exhibit.world.evidence(exhibit.call), particles))
        if (
            gap(exhibit.exact, unit(summed(zip(particles, accumulate(weights, mul), strict=True))))
            < 1e-9
        ):
            yield Cause(
                "A weight carries over from one particle to the next. "
                "Set it back to 1 inside the loop over particles."
            )


def _is_jumbled(exhibit: Exhibit, pairs: list[list[object]]) -> bool:
    """The weights are the right ones, and on the wrong particles."""
    likelihood = exhibit.world.evidence(exhibit.call)
    given = [round(float(str(weight)), 12) for _, weight in pairs]
    due = [round(likelihood(exhibit.state(state)), 12) for state, _ in pairs]
    return given != due and sorted(given) == sorted(due)
