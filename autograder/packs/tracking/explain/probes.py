"""Calling the student's filter again: at the failing call, and on inputs of our own choice.

On a tiny maze or from a uniform prior, different mistakes give the same result. A probe is a call
like the failing one, made on a new filter with an uneven prior, which tells them apart.
"""

from dataclasses import replace
from random import Random

from autograder.core.exam import Exam
from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.explain.recorded_calls import RecordedCall, Trace, read_trace
from autograder.packs.tracking.judge.distributions import Distribution, State, World, normalized
from autograder.packs.tracking.judge.filter_runs import FailingCall, FilterRun, Snapshot
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START, Call, Scene
from ghostbusters import Cell, Layout, Reading

# These are primes, so that no number of cells divides them. An observe needs the fewest particles,
# because its recorded weights usually give its result without sampling error.
_PARTICLES = {START: 4_001, OBSERVE: 1_511, ELAPSE: 4_001}
_MOST_STATES = 64
"""If the failing call's maze has no more states than this, a probe's prior may cover them all."""
_ORDINARY_READING = 3

# The mazes for probes, by whether the filter is joint and by method. Walls lie between cells that
# are near each other, and the first maze has cells that its reading rules out. For an elapse,
# Pacman is walled in, so that hardly any ghost is captured. It takes three ghosts to tell "only the
# first ghost" from "all but the last".
_MAZES = {
    (False, OBSERVE): (
        "%%%%%%%%%%%%%%%%%\n"
        "%   %  %%%%%%%%%%\n"
        "% % % %%%%%%%%%%%\n"
        "% %P           G%\n"
        "%%%%%%%%%%%%%%%%%"
    ),
    (False, ELAPSE): "%%%%%%%\n%   %P%\n% % %%%\n%%%  G%\n%%%%%%%",
    (True, OBSERVE): "%%%%%%\n%GPGG%\n%%%%%%",
    (True, ELAPSE): "%%%%%%%\n%GGG%P%\n%% %%%%\n%%%%%%%",
}


class Prober:
    """Makes the calls that explain one failing call."""

    def __init__(self, failing: FailingCall, exam: Exam) -> None:
        self._failing = failing
        self._rules = rules_of(exam.edition)
        self._run = replace(failing.run, student=exam.student)

    def repeat_failing_call(self) -> tuple[RecordedCall, str]:
        """Return the failing call with a recording of it, and the text that it printed."""
        failing = self._failing
        snapshots, reply = self._run.record(failing.repeat, failing.step)
        trace = read_trace(reply.watched, failing.world)
        belief = None
        if len(snapshots) > failing.step:
            if failing.after is None or self._state(snapshots[failing.step]) == failing.after:
                belief = snapshots[failing.step].belief
            else:
                trace = Trace()  # The code gave another result, so this is not the failing call.
        recorded = RecordedCall(
            world=failing.world,
            rules=self._rules,
            call=failing.call,
            num_particles=self._run.scene.particles,
            before=failing.before,
            after=failing.after or {},
            belief=belief,
            first_positions=_first_positions(self._run.scene, failing.call.method),
            trace=trace,
        )
        return recorded, reply.printed

    def repeat_previous_call(self) -> RecordedCall | None:
        """Return the same filter's call before the failing one, or None if it gives no result."""
        failing = self._failing
        return self._call(self._run, failing.filter_index, failing.index - 1, failing.repeat)

    def probes(self, failing: RecordedCall) -> list[RecordedCall]:
        """Return the probes for the failing call, without those that gave no result.

        One probe is an ordinary call on a maze of our own, and another has the failing call's maze
        and readings. Further probes show which feature of the failing call matters: a reading of 0,
        the need to restart, or the captured ghost's place among the others.
        """
        if failing.call.method == START:
            probes = [self._probe_start()]
        else:
            states = list(failing.before)
            is_ordinary = bool(failing.expected) and not failing.captured
            if is_ordinary and failing.world.state_count <= _MOST_STATES:
                states = list(failing.before | failing.world.uniform())
            probes = [self._probe_own_maze(), self._probe_call(failing.call, states)]
            if failing.call.method == OBSERVE and 0 in failing.readings:
                readings = tuple(
                    2 if reading == 0 else reading for reading in failing.call.readings
                )
                probes.append(self._probe_call(failing.call._replace(readings=readings), states))
                if not failing.expected:
                    probes.append(self._probe_own_maze(reading=0))
            if failing.captured and failing.ghost_count > 1:
                probes.append(self._probe_own_maze(reading=None))
        return [probe for probe in probes if probe]

    def _probe_start(self) -> RecordedCall | None:
        """Return the start of a new filter, on the maze that serves to probe an observe."""
        scene = self._with_probe_size(self._own_scene(OBSERVE), START)
        run = replace(self._run, scene=scene, supplied={}, borrowed=[START])
        return self._call(run, filter_index=0, index=0)

    def _probe_own_maze(self, reading: Reading = _ORDINARY_READING) -> RecordedCall | None:
        """Return a call on our own maze, in which the only or the middle ghost has this reading."""
        scene = self._own_scene(self._failing.call.method, reading)
        (world,) = World.of_scene(scene, self._run.joint, self._rules.model)
        states = list(world.uniform())
        if scene.particles:
            del states[1]  # This shows whether the result depends on where the particles are.
        if reading is None:
            jail = world.ghosts[1].jail
            states = sorted({(first, jail, last) for first, _, last in states})
        return self._probe(scene, filter_index=0, states=states, earlier_turns=0)

    def _probe_call(self, call: Call, states: list[State]) -> RecordedCall | None:
        """Return a call on the failing call's maze, from an uneven prior over these states.

        If Pacman has moved, the scene's first call of the method is made beforehand, so that a
        filter which remembers his first position does so here too.
        """
        scene = self._run.scene
        has_moved = set(_first_positions(scene, call.method)) != {call.pacman}
        turns_to_first_call = 2 if call.method == ELAPSE else 1  # Turn 0 has no elapse.
        earlier_turns = turns_to_first_call if has_moved else 0
        steps = (*scene.steps[:earlier_turns], (call.pacman, call.readings))
        scene = replace(scene, steps=steps, game=None)
        return self._probe(scene, self._failing.filter_index, states, earlier_turns)

    def _own_scene(self, method: str, reading: Reading = _ORDINARY_READING) -> Scene:
        """Return a scene of one turn on the maze for this method."""
        layout = Layout.parse(_MAZES[self._run.joint, method], "a probe")
        ghosts = ("south", "dispersing", "dispersing") if self._run.joint else ("south",)
        readings = (1, reading, 5) if self._run.joint else (reading,)
        steps = ((layout.pacman, readings),)
        return replace(self._run.scene, layout=layout, ghosts=ghosts, steps=steps, game=None)

    def _with_probe_size(self, scene: Scene, method: str) -> Scene:
        """Return the scene with a probe's number of particles, and with one method in each turn."""
        particles = _PARTICLES[method] if scene.particles else 0
        mode = "elapse" if method == ELAPSE else "observe"
        return replace(scene, particles=particles, mode=mode, repeats=1)

    def _probe(
        self, scene: Scene, filter_index: int, states: list[State], earlier_turns: int
    ) -> RecordedCall | None:
        """Return one filter's call in a scene's last turn, from an uneven prior over the states."""
        if not states:
            return None
        method = self._failing.call.method
        # The last turn is played twice. The first time, the prior is supplied in place of the call.
        scene = replace(scene, steps=(*scene.steps, scene.steps[-1]))
        scene = self._with_probe_size(scene, method)
        worlds = World.of_scene(scene, self._run.joint, self._rules.model)
        last = len(scene.calls()) - 1
        # Call 0 is the start, so call 1 is the first of the method.
        real_calls = {last, 1} if earlier_turns else {last}

        # In place of every other call, the filter is supplied with a state. The keys are steps,
        # which count the calls of all the filters in the order in which they are made.
        supplied = {}
        for index in range(last + 1):
            for i, world in enumerate(worlds):
                if i != filter_index or index not in real_calls:
                    supplied[index * len(worlds) + i] = world.uniform()
        supplied[(last - 1) * len(worlds) + filter_index] = _uneven_prior(states)
        run = replace(self._run, scene=scene, supplied=supplied, borrowed=[method])
        return self._call(run, filter_index, last)

    def _call(
        self, run: FilterRun, filter_index: int, index: int, repeat: int = 0
    ) -> RecordedCall | None:
        """Return one filter's call number `index` in a run, or None if it gives no result."""
        if run.student.gone:
            return None
        step = index * run.filter_count + filter_index
        call = run.scene.calls()[index]
        # Recording is slow, and the moves of many particles are compared only by their result.
        if call.method == ELAPSE and run.scene.particles:
            snapshots, reply = run.snapshots()
        else:
            snapshots, reply = run.record(repeat, step)
        if len(snapshots) <= step:
            return None
        world = World.of_scene(run.scene, run.joint, self._rules.model)[filter_index]
        return RecordedCall(
            world=world,
            rules=self._rules,
            call=call,
            num_particles=run.scene.particles,
            before=self._state(snapshots[step - run.filter_count]) if index else {},
            after=self._state(snapshots[step]),
            belief=snapshots[step].belief,
            first_positions=_first_positions(run.scene, call.method),
            trace=read_trace(reply.watched, world),
        )

    def _state(self, snapshot: Snapshot) -> Distribution:
        """Return a particle filter's counts, or an exact filter's belief."""
        state = snapshot.particles if self._run.scene.particles else snapshot.belief
        return state or {}


def _first_positions(scene: Scene, method: str) -> tuple[Cell, Cell]:
    """Return Pacman's cell at a scene's start, and in its first call of this method."""
    calls = scene.calls()
    first_call = next(call for call in calls if call.method == method)
    return calls[0].pacman, first_call.pacman


def _uneven_prior(states: list[State]) -> Distribution:
    """Return a prior in which no two states are equally likely, and none is very unlikely."""
    rng = Random(len(states))
    ranks = rng.sample(range(len(states)), len(states))
    weights = [1 + 6 * (rank + rng.random() / 2) / len(states) for rank in ranks]
    return normalized(dict(zip(sorted(states), weights, strict=True)))
