"""Judges exact inference, by comparing the student's belief with the right one in every cell."""

from autograder.core.failure import Failure
from autograder.editions.tracking_rules import Leniency, TrackingRules
from autograder.packs.rounding import digits_to_tell_apart
from autograder.packs.tracking.judge.bounds import event_of
from autograder.packs.tracking.judge.distributions import (
    Distribution,
    World,
    largest_difference,
    most_different_state,
    normalized,
)
from autograder.packs.tracking.judge.expectations import exact_beliefs
from autograder.packs.tracking.judge.failure_report import (
    CallResult,
    History,
    describe_state,
    work_by_hand,
)
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun, Snapshot
from autograder.packs.tracking.scenes import ELAPSE, Call
from ghostbusters.game.geometry import is_jail

TOLERANCE = 1e-9
"""How far a probability may be from the right one."""


class ExactJudge:
    """Follows one exact filter through one scene. It has the same interface as `ParticleJudge`."""

    def __init__(
        self, run: FilterRun, filter_index: int, world: World, rules: TrackingRules
    ) -> None:
        self._run = run
        self._filter_index = filter_index
        self._world = world
        self._expected = list(exact_beliefs(world, run.scene.calls(), rules, may_restart=False))
        self._unjudged_prediction: Distribution | None = None
        """In a scene of whole turns, the student's belief after this turn's `elapseTime`."""
        self.history = History(run.scene, world, joint=False, rules=rules)
        self.tried: set[str] = set()
        """The criteria under which a call has been judged."""
        self.leniencies: dict[Leniency, tuple[str, str]] = {}
        """Always empty, because exact inference has no harmless way to be inexact."""

    def can_judge(self, index: int) -> bool:
        """Return whether the edition defines a right belief after this call of the scene."""
        return index < len(self._expected)

    def judge(self, call: Call, snapshots: list[Snapshot]) -> None:
        """Raise a `Failure` if the belief after the scene's next call is wrong.

        Each repeat of the scene gives one snapshot. Nothing is random, so the first is enough.
        """
        snapshot = snapshots[0]
        results = self.history.results
        criterion, right = self._expected[len(results)]
        yours = snapshot.belief or {}
        results.append(CallResult(call, yours, right))
        if not snapshot.supplied:
            self.tried.add(criterion)

        # A solution may leave the jail's share, or the normalizing, for `observe` to finish.
        # So a whole turn is judged at its end.
        if call.method == ELAPSE and self._run.scene.mode == "turns":
            self._unjudged_prediction = snapshot.belief
            return
        prediction = self._unjudged_prediction
        self._unjudged_prediction = None

        if call.method == ELAPSE:
            is_right = _is_right_prediction(yours, right)
        else:
            is_right = _are_equal(yours, right)
        if is_right and not snapshot.supplied:
            return
        # The turn ended wrongly, or its end was the grader's work, so its elapseTime is judged
        # by itself. The turn of a capture is exempt: the game state already shows the capture
        # to elapseTime, which may use that knowledge or not.
        if prediction is not None and not self._world.captured(call):
            right_prediction = results[-2].right  # The last result is this turn's observe.
            if not _are_equal(_given_free(prediction), _given_free(right_prediction)):
                results.pop()  # The report is about elapseTime, so the history ends there.
                raise self._failure_of_latest_call()
        if not is_right:
            raise self._failure_of_latest_call()

    def finish(self) -> None:
        """Do nothing, because each call has been judged in full."""

    def call_without_result(self, call: Call, repeat: int) -> FailingCall:
        """Return the record of the scene's next call, which ended in an error."""
        return self._failing_call(call, len(self.history.results), after=None)

    def _failure_of_latest_call(self) -> Failure:
        """Return the failure of the history's last call, with its worst cell as the example."""
        results = self.history.results
        index = len(results) - 1
        call, yours, right = results[index]
        # The jail's share of a prediction may be dropped, so a floor cell is the better example.
        if call.method == ELAPSE and _without_jail(yours | right):
            state = most_different_state(_without_jail(yours), _without_jail(right))
        else:
            state = most_different_state(yours, right)
        actual, expected = yours.get(state, 0), right.get(state, 0)
        digits = digits_to_tell_apart(actual, expected)
        message = (
            f"Your belief at {describe_state(self._world, state)} is {actual:.{digits}g}, "
            f"and should be {expected:.{digits}g}."
        )
        right_before = results[index - 1].right if index else {}
        event = event_of(state)
        calculation = work_by_hand(self._world, call, right_before, right, event, digits=digits)
        failure = self.history.failure(message, calculation)
        failure.findings = self._failing_call(call, index, after=yours)
        return failure

    def _failing_call(self, call: Call, index: int, after: Distribution | None) -> FailingCall:
        criterion, _ = self._expected[index]
        before = self.history.results[index - 1].yours if index else {}
        return FailingCall(
            self._run,
            self._filter_index,
            self._world,
            criterion,
            call,
            index,
            repeat=0,
            before=before,
            after=after,
        )


def _are_equal(yours: Distribution, right: Distribution) -> bool:
    return largest_difference(yours, right) <= TOLERANCE


def _is_right_prediction(yours: Distribution, right: Distribution) -> bool:
    """Return whether a prediction is right, apart from the jail's share.

    That share may be dropped, with or without normalizing again, because no later reading can
    tell the difference. It is above 0 even where walls keep the ghost away from Pacman: a uniform
    start puts some belief in Pacman's own cell, and that belief is captured.
    """
    if _are_equal(_without_jail(yours), _without_jail(right)):
        return True
    is_normalized = abs(sum(yours.values()) - 1) <= TOLERANCE
    return is_normalized and _are_equal(_given_free(yours), _given_free(right))


def _without_jail(belief: Distribution) -> Distribution:
    return {state: chance for state, chance in belief.items() if chance and not is_jail(state[0])}


def _given_free(belief: Distribution) -> Distribution:
    """Return the belief on the condition that the ghost is not in jail."""
    return normalized(_without_jail(belief))
