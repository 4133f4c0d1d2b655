"""Causes that show in what a call does with its state: storing, drawing and starting again."""

from collections.abc import Iterator

from autograder.core.failure import Cause
from autograder.packs.tracking.drivers.methods import ELAPSE, OBSERVE
from autograder.packs.tracking.drivers.watch import DRAWS
from autograder.packs.tracking.explain.probes import WatchedCall, misfit
from autograder.packs.tracking.judge.beliefs import resembles
from autograder.packs.tracking.judge.laws import gap, push, unit
from ghostbusters.resampling import SCHEMES

SAME_MOVE = Cause(
    "one-move-for-equal-particles",
    "Particles in the same state all make the same move. Each needs its own draw.",
)


def shared_state(watched: WatchedCall) -> Iterator[Cause]:
    """What one filter does, it does to the others too."""
    if "shares" in watched.seen.signs:
        yield Cause(
            "state-shared-by-filters",
            "The filters of all the ghosts share one state, as it belongs to the class. "
            "Set it on self.",
        )


def lost_results(watched: WatchedCall) -> Iterator[Cause]:
    """The state is as it was, and a new one was made but never stored."""
    if watched.after != watched.before or "stores" in watched.seen.signs:
        return
    state = "self.particles" if watched.n else "self.beliefs"
    if watched.n:
        lists = {name: watched.counts(value) for name, value in watched.seen.held.items()}
        made = [
            k
            for k, v in lists.items()
            if v and v != watched.before and misfit(v, watched.right) < 1
        ]
    else:
        beliefs = {name: watched.measure(pairs) for name, pairs in watched.mappings()}
        made = [
            k for k, v in beliefs.items() if v and resembles(watched.call, unit(v), watched.right)
        ]
    if made:
        yield Cause(
            "result-not-stored",
            f"You work out the right result, and never store it in {state}.",
            f"At the end it is in {made[-1]}. {_ends(watched)}",
        )


def needless_restarts(watched: WatchedCall, start_methods: tuple[str, ...]) -> Iterator[Cause]:
    """The call starts the filter again, and should not."""
    lines = watched.called(*start_methods)
    if not (lines and watched.right):
        return
    weights = [watched.measure(pairs) for _, pairs in watched.mappings()]
    cause = Cause(
        "needless-restart",
        "Your filter starts again from uniform, though some particles fit the reading.",
    )
    if watched.call.method == ELAPSE:
        cause = Cause(
            "restart-in-elapse",
            "Your elapseTime starts the filter again, which forgets all that it knew.",
        )
    elif {} in weights and not any(weights):
        cause = Cause(
            "weights-all-zero",
            "All your weights come out 0 though the likelihoods do not, so your filter starts "
            "again. Are they never stored, or multiplied onto a 0?",
        )
    if watched.call.method == OBSERVE and watched.world.captured(watched.call) and {} in weights:
        cause = Cause(
            "capture-weights-all-zero",
            "With a reading of None, all your weights come out 0 and your filter starts again. "
            "A captured ghost in jail has likelihood 1.",
        )
    asked = sum(watched.called("getObservationProb").values())
    if 0 < asked <= len(watched.world.ghosts) < len(watched.before) - 1:
        cause = Cause(
            "restart-tested-in-loop",
            "You test for a restart inside the loop, before all the weights are in.",
        )
    yield cause.with_evidence(f"The restart is at {next(iter(lines))}.")


def weighed_restart(watched: WatchedCall, start_methods: tuple[str, ...]) -> Iterator[Cause]:
    """The call starts again, and then draws by weights that are not all alike."""
    if watched.call.method != OBSERVE or not watched.called(*start_methods):
        return
    for line, pairs in watched.seen.draws.items():
        if len(set((watched.measure(pairs) or {}).values())) > 1:
            yield Cause(
                "restart-weighed",
                "After a restart, you weigh the new particles as well.",
                f"The draw is at {line}.",
            )


def missed_restarts(watched: WatchedCall, start_methods: tuple[str, ...]) -> Iterator[Cause]:
    """Every weight is 0, and the call does not simply start again."""
    if not watched.n or watched.right:
        return
    draws = watched.seen.draws
    has_weight = any(map(watched.measure, draws.values()))
    if watched.called(*start_methods):
        if draws and not has_weight:
            yield Cause(
                "draw-after-restart",
                "After a restart you go on to draw from the old weights, which are all 0.",
                f"The draw is at {next(iter(draws))}.",
            )
    elif has_weight:
        if watched.after.keys() <= watched.prior.keys() | watched.before.keys():
            yield Cause(
                "impossible-particles-weighed",
                "You give weight to particles that the reading rules out.",
            )
    elif watched.after in ({}, watched.before, push(watched.before, *watched.jailing)):
        yield Cause("no-restart", "When every weight is 0, your filter does not restart.")


def _ends(watched: WatchedCall) -> str:
    return f"The call ends at {line}." if (line := watched.seen.signs.get("leaves")) else ""


def moving_total(watched: WatchedCall) -> Iterator[Cause]:
    """The belief is divided by a total that changes, and so does not sum to 1."""
    line = watched.seen.signs.get("repeats total")
    if line and not watched.n and abs(sum(watched.after.values()) - 1) > 1e-9:
        yield Cause(
            "total-in-loop",
            "You take total() inside a loop that changes it. Take it once, before you divide.",
            f"See {line}.",
        )


def bad_draws(watched: WatchedCall) -> Iterator[Cause]:
    """The particles do not come from the weights in the way that they should."""
    draws, n = watched.called(*DRAWS), sum(watched.after.values())
    line, count = next(iter(draws), ""), sum(draws.values())
    singly = bool(draws) and draws == watched.called("sample", "sampleFromCounter")
    if singly and count == 1 and len(watched.after) == 1 and n > 1:
        yield Cause(
            "one-draw-copied",
            "You make one draw and copy it to every particle. Each needs a draw of its own.",
            f"The draw at {line} is made once.",
        )
    ghosts = len(watched.world.ghosts)
    if watched.call.method == ELAPSE and singly and n > 20:
        evidence = f"{n:,.0f} particles get {count} draws, at {line}."
        if count <= ghosts and gap(watched.after, watched.before) <= 1:
            yield Cause(
                "one-particle-moves",
                "Only one particle moves: the draw is outside its loop.",
                evidence,
            )
        elif len(watched.before) <= count <= len(watched.before) * ghosts < n:
            yield SAME_MOVE.with_evidence(evidence)
    if watched.call.method != OBSERVE or not watched.right:
        return
    for line, pairs in watched.seen.draws.items():
        if watched.measure(pairs) and _is_jumbled(watched, pairs):
            yield Cause(
                "weights-out-of-order",
                "Your weights are not in the same order as your particles.",
                f"At {line}, equal particles have different weights.",
            )
    yield from best_kept(watched)
    right = [where for where, weights in watched.weights() if gap(weights, watched.right) < 1e-9]
    if not right or (watched.exact is not None and n > 50):
        return
    evidence, strays = f"The weights are right in {right[0]}.", watched.after.keys() - watched.right
    strays &= watched.before.keys()
    is_likeliest = [watched.right.get(s) for s in watched.after] == [max(watched.right.values())]
    schemes = watched.called(*SCHEMES)
    if watched.after == watched.before and not (draws or schemes):
        yield Cause(
            "no-resampling",
            "You work out the weights, and never draw new particles by them.",
            evidence,
        )
    elif is_likeliest and not (draws or schemes):
        yield Cause(
            "likeliest-state-copied",
            "You take the likeliest state for every particle, and draw none.",
            evidence,
        )
    elif schemes and misfit(watched.after, watched.right) >= 1:
        yield Cause(
            "indices-misread",
            "Your weights are right, but resample's indices do not pick by them. "
            "They are places in the list of weights that you gave it.",
            evidence,
        )
    elif (singly and count < n) or 0 < sum(watched.after[s] for s in strays) <= 2 < n:
        yield Cause(
            "old-particles-kept",
            "Some old particles are kept, with no draw to replace them.",
            evidence,
        )
    elif not draws and misfit(watched.after, watched.right) >= 1:
        yield Cause(
            "draws-ignore-weights",
            "Your weights are right, but your draws do not follow them.",
            evidence,
        )


def best_kept(watched: WatchedCall) -> Iterator[Cause]:
    """Nothing is drawn, and the states that fit the reading worst are gone, though they are due."""
    if watched.call.method != OBSERVE or watched.called(*DRAWS) or len(watched.after) < 2:
        return
    fit = watched.world.evidence(watched.call)
    gone = [state for state in watched.right if state not in watched.after]
    is_missed = watched.n * sum(watched.right[state] for state in gone) > 15
    if is_missed and min(map(fit, watched.after)) >= max(map(fit, gone)):
        yield Cause(
            "best-particles-kept",
            "You keep only the particles that fit the reading best. Each needs a chance to be "
            "drawn, in proportion to its weight.",
            _ends(watched),
        )


def _is_jumbled(watched: WatchedCall, pairs: list[list[object]]) -> bool:
    """The weights are the right ones, and on the wrong particles."""
    likelihood = watched.world.evidence(watched.call)
    given = [round(float(str(weight)), 12) for _, weight in pairs]
    due = [round(likelihood(watched.state(state)), 12) for state, _ in pairs]
    return given != due and sorted(given) == sorted(due)
