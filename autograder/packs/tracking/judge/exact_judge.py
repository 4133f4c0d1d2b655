"""The check for exact inference: every cell, after every whole turn."""

from autograder.core.failure import Failure
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.tracking.judge.arithmetic import state_name
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    World,
    largest_difference,
    most_different_state,
    normalized,
    weighted,
)
from autograder.packs.tracking.judge.expectations import course
from autograder.packs.tracking.judge.failure_report import History
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun, Snapshot
from autograder.packs.tracking.scenes import ELAPSE, Call, Scene
from ghostbusters.game.geometry import is_jail

TOLERANCE = 1e-9


class ExactJudge:
    """Follows one filter through one scene."""

    place: tuple[FilterRun, int]

    def __init__(self, scene: Scene, world: World, edition: TrackingRules) -> None:
        self.history = History(scene, world, False, edition)
        self.tried: set[str] = set()
        self.notes: dict[Leniency, tuple[str, str]] = {}
        """There are none: exact inference has no harmless way to be off."""
        self._world, self._whole_turns = world, scene.mode == "turns"
        self._course = list(course(world, scene.calls(), edition, may_restart=False))
        self._halfway: Distribution | None = None

    def follows(self, index: int) -> bool:
        """Whether this edition's rules say what this call of the scene should give."""
        return index < len(self._course)

    def judge(self, call: Call, runs: list[Snapshot]) -> None:
        """Raise a `Failure` if the belief after this call is wrong."""
        criterion, right = self._course[len(self.history.calls)]
        yours, halfway = runs[0].belief or {}, self._halfway
        self.history.record(call, yours, right)
        self._halfway = None
        if not runs[0].supplied:
            self.tried.add(criterion)
        # Halfway through a turn, a solution may still owe the jail's share or its normalizing.
        if self._whole_turns and call.method == ELAPSE:
            self._halfway = runs[0].belief
            return
        is_right = (_predicts if call.method == ELAPSE else _equals)(yours, right)
        if is_right and not runs[0].supplied:
            return
        # In the turn of a capture, the state tells elapseTime of it. It may use that or not.
        is_bound = halfway is not None and not self._world.captured(call)
        if is_bound and not _equals(_free(halfway or {}), _free(self.history.calls[-2][2])):
            self.history.rewind()
        elif is_right:
            return
        raise self._failure()

    def finish(self) -> None:
        """Nothing is left to judge: each call was judged in full."""

    def wrong_call(self, call: Call, repeat: int) -> FailingCall:
        """For the next call, which gave no result."""
        index = len(self.history.calls)
        before = self.history.calls[-1][1] if index else {}
        return FailingCall(
            *self.place, self._course[index][0], self._world, call, index, 0, before, None
        )

    def _failure(self) -> Failure:
        history, world = self.history.calls, self._world
        index, (call, yours, right) = len(history) - 1, history[-1]
        _, had, before = history[-2] if index else (None, {}, {})
        on_floor = call.method == ELAPSE and _outside(yours | right)
        state = most_different_state(
            *(map(_outside, (yours, right)) if on_floor else (yours, right))
        )
        finding = (
            f"Your belief at {state_name(world, state)} is {yours.get(state, 0):.10g}, "
            f"and should be {right.get(state, 0):.10g}."
        )
        failure = self.history.failure(finding, before, yours, state)
        failure.findings = FailingCall(
            *self.place, self._course[index][0], world, call, index, 0, had, yours
        )
        return failure


def belief_matches(call: Call, yours: Distribution, result: Distribution) -> bool:
    """Whether a belief is this result. After an elapse, only its shape on the floor is compared."""
    return _equals(_free(yours), _free(result)) if call.method == ELAPSE else _equals(yours, result)


def _equals(yours: Distribution, right: Distribution) -> bool:
    return largest_difference(yours, right) <= TOLERANCE


def _predicts(yours: Distribution, right: Distribution) -> bool:
    """Equal but for the jail's share, which may be dropped, with or without renormalizing.

    No reading can tell the difference. Walls keep Pacman out of reach in these scenes, but a
    uniform start still has a share in his own cell, and that share is captured.
    """
    is_normalized = abs(sum(yours.values()) - 1) <= TOLERANCE
    return _equals(_outside(yours), _outside(right)) or (
        is_normalized and _equals(_free(yours), _free(right))
    )


def _outside(belief: Distribution) -> Distribution:
    return weighted(belief, lambda state: not is_jail(state[0]))


def _free(belief: Distribution) -> Distribution:
    """The belief, given that the ghost is not in jail."""
    return normalized(_outside(belief))
