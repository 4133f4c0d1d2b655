"""The check for exact inference: every cell, after every whole turn."""

from autograder.checks.failure import Failure
from autograder.checks.laws import Measure, World, gap, push, tilt, unit
from autograder.checks.misconceptions import slips
from autograder.checks.narrator import Narrator
from autograder.checks.student import Snapshot
from autograder.scenes import ELAPSE, OBSERVE, Call, Scene
from ghostbusters.game.geometry import is_jail
from ghostbusters.submission.edition import Edition

TOLERANCE = 1e-9


class ExactJudge:
    """Follows one filter through one scene."""

    def __init__(self, scene: Scene, world: World, edition: Edition) -> None:
        self.narrator = Narrator(scene, world, joint=False)
        self._scene, self._world, self._edition = scene, world, edition
        self._trail: list[tuple[Call, Measure | None, Measure]] = []

    def follows(self, call: Call) -> bool:
        """Whether this edition's rules say what the call should give."""
        return bool(self._right(call))

    def judge(self, call: Call, runs: list[Snapshot]) -> None:
        """Raise a `Failure` if the belief after this call is wrong."""
        yours, right = runs[0].belief, self._right(call)
        self._trail.append((call, yours, right))
        self.narrator.record(call, yours or {}, right)
        # Halfway through a turn, a solution may still owe the jail's share or its normalizing.
        if self._scene.mode == "turns" and call.method == ELAPSE:
            return
        if (_predicts if call.method == ELAPSE else _equals)(yours or {}, right):
            return
        if self._scene.mode == "turns" and call.turn and self._elapse_was_wrong():
            self._trail.pop()
            self.narrator.rewind()
        raise self._failure()

    def finish(self) -> None:
        """Nothing is left to judge: each call was judged in full."""

    def _right(self, call: Call) -> Measure:
        world = self._world
        if not self._trail:
            return world.uniform()
        before = self._trail[-1][2]
        if call.method == ELAPSE:
            return push(before, *world.moves(call.pacman))
        if self._edition.none_means_jail:
            before = push(before, *world.jailing(world.captured(call)))
        return unit(tilt(before, world.evidence(call)))

    def _elapse_was_wrong(self) -> bool:
        _, yours, right = self._trail[-2]
        return yours is not None and not _equals(_free(yours), _free(right))

    def _failure(self) -> Failure:
        call, found, right = self._trail[-1]
        yours = found or {}
        before = self._trail[-2][2] if len(self._trail) > 1 else {}
        states = sorted((_outside(yours | right) if call.method == ELAPSE else {}) or yours | right)
        (cell,) = state = max(states, key=lambda s: abs(yours.get(s, 0) - right.get(s, 0)))
        finding = (
            f"Your belief at {cell} is {yours.get(state, 0):.10g}, "
            f"and should be {right.get(state, 0):.10g}."
        )
        known = slips(self._world, call, before, self._trail[0][0])
        suspects = [
            name
            for name, result in known.items()
            if resembles(call, yours, result) and not resembles(call, right, result)
        ]
        return self.narrator.failure(finding, _by_shape(call, yours, right), suspects)


def resembles(call: Call, yours: Measure, result: Measure) -> bool:
    """Whether a belief is this result. After an elapse, only its shape on the floor is compared."""
    return _equals(_free(yours), _free(result)) if call.method == ELAPSE else _equals(yours, result)


def _equals(yours: Measure, right: Measure) -> bool:
    return gap(yours, right) <= TOLERANCE


def _predicts(yours: Measure, right: Measure) -> bool:
    """Equal but for the jail's share, which may be dropped, with or without renormalizing.

    No reading can tell the difference. Walls keep Pacman out of reach in these scenes, but a
    uniform start still has a share in his own cell, and that share is captured.
    """
    normalized = abs(sum(yours.values()) - 1) <= TOLERANCE
    return _equals(_outside(yours), _outside(right)) or (
        normalized and _equals(_free(yours), _free(right))
    )


def _outside(belief: Measure) -> Measure:
    return tilt(belief, lambda state: not is_jail(state[0]))


def _free(belief: Measure) -> Measure:
    """The belief, given that the ghost is not in jail."""
    return unit(_outside(belief))


def _by_shape(call: Call, yours: Measure, right: Measure) -> str | None:
    """Slips that show in the shape of the error, whatever the belief was before."""
    if yours and _equals(unit(yours), right):
        return "Your result is not normalized."
    if yours and right and not _free(yours) and not _free(right):
        return "Your captured ghost is in another ghost's jail."
    if call.method == OBSERVE and _free(right) and _equals(_free(yours), right):
        return "Your belief keeps a share in the jail, which a reading other than None rules out."
    if gap(yours, right) < 1e-3:
        return "Your result is close but not exact. Do you round, smooth, or drop small numbers?"
    return None
