"""Following one filter through a scene, so that a failure can be told from its beginning."""

from autograder.core.failure import Failure
from autograder.editions.tracking_rules import TrackingRules
from autograder.packs.tracking.judge.arithmetic import state_name, worked
from autograder.packs.tracking.judge.distributions import Distribution, State, World, marginal
from autograder.packs.tracking.judge.drawing import side_by_side
from autograder.packs.tracking.scenes import Call, Scene
from autograder.packs.tracking.story import Moment, Story
from ghostbusters.distribution import total_variation


class History:
    """Remembers the calls so far, and words a failure at the latest one."""

    def __init__(self, scene: Scene, world: World, joint: bool, edition: TrackingRules) -> None:
        self._scene, self._world, self._joint, self._edition = scene, world, joint, edition
        self.calls: list[tuple[Call, Distribution, Distribution]] = []

    def record(self, call: Call, yours: Distribution, right: Distribution) -> None:
        """One more call, with both beliefs after it."""
        self.calls.append((call, yours, right))

    def rewind(self) -> None:
        """Forget the latest call, as the one before it turns out to be at fault."""
        self.calls.pop()

    def failure(
        self, finding: str, before: Distribution, yours: Distribution, worst: State
    ) -> Failure:
        """The latest call was wrong. The arithmetic goes from `before` to the `worst` state."""
        world = self._world
        moments = [
            Moment(
                call.turn,
                call.method,
                call.pacman,
                world.readings(call),
                [marginal(had, i) for i in world.ghost_indices],
                [marginal(right, i) for i in world.ghost_indices],
            )
            for call, had, right in self.calls
        ]
        ghosts, drawing = [ghost.index - 1 for ghost in world.ghosts], self._picture(moments)
        story = Story(world.layout, ghosts, moments, drawing, world.model, first_ghost=0)
        call = self.calls[-1][0]
        messages = [self.where(call), finding]
        if lines := worked(world, call, before, worst):
            what = "share of the particles" if self._scene.particles else "belief"
            title = f"By hand, the {what} at {state_name(world, worst)}:"
            messages.append("\n  ".join([title, *lines, f"yours: {yours.get(worst, 0):.4g}"]))
        return Failure([*messages, drawing], story=story)

    def where(self, call: Call) -> str:
        """The scene, the turn and the call."""
        scene, heard = self._scene, self._world.readings(call)
        made = self._edition.shown_call(
            call.method, self._joint, heard if self._joint else heard[0]
        )
        # A lone filter's jail goes by the ghost's own index, which counts from 1.
        cast = ", ".join(
            f"ghost {ghost.index - 1} is a {type(ghost).__name__}"
            + ("" if self._joint else f", whose .index is {ghost.index}")
            for ghost in self._world.ghosts
        )
        cast += f"; {scene.particles:,} particles" if scene.particles else ""
        return (
            f'In "{scene.layout.name}" ({cast}), turn {call.turn}:\n'
            f"{made} with Pacman at {call.pacman}."
        )

    def spoken(self, call: Call) -> str:
        """The name that this method has in the student's file."""
        return self._edition.spoken(call.method, self._joint)

    def _picture(self, moments: list[Moment]) -> str:
        """The belief before the call and both beliefs after it, for the ghost most in error."""
        now = moments[-1]
        i = max(
            self._world.ghost_indices, key=lambda i: total_variation(now.yours[i], now.right[i])
        )
        whose = f", ghost {i}" if self._joint else ""
        panels = {f"yours{whose}": now.yours[i], f"right{whose}": now.right[i]}
        if len(moments) > 1:
            panels[f"before the call{whose}"] = moments[-2].yours[i]
        drawing = side_by_side(self._world.layout, now.pacman, panels)
        if (tries := self._scene.repeats) > 1:
            drawing += f"\nThe pictures add up {tries} tries, and the arithmetic is that of one."
        if self._joint:
            drawing += "\nOne ghost's picture can look right when the ghosts go wrongly together."
        return drawing
