"""Following one filter through a scene, so that a failure can be told from its beginning."""

from autograder.checks.drawing import side_by_side
from autograder.checks.failure import Failure, Moment, Story, Suspicion
from autograder.checks.laws import Measure, World, project
from autograder.scenes import ELAPSE, OBSERVE, Call, Scene
from ghostbusters.distribution import total_variation


class Narrator:
    """Remembers the calls so far, and words a failure at the latest one."""

    def __init__(self, scene: Scene, world: World, joint: bool) -> None:
        self._scene, self._world, self._joint = scene, world, joint
        self._history: list[tuple[Call, Measure, Measure]] = []

    def record(self, call: Call, yours: Measure, right: Measure) -> None:
        """One more call, with both beliefs after it."""
        self._history.append((call, yours, right))

    def rewind(self) -> None:
        """Forget the latest call, as the one before it turns out to be at fault."""
        self._history.pop()

    def failure(self, finding: str, misconception: str | None, suspects: list[str]) -> Failure:
        """The latest call was wrong. A suspect that is borne out replaces the misconception."""
        world = self._world
        moments = [
            Moment(
                call.turn,
                call.method,
                call.pacman,
                world.heard(call),
                [project(yours, i) for i in world.slots],
                [project(right, i) for i in world.slots],
            )
            for call, yours, right in self._history
        ]
        ghosts = [ghost.index - 1 for ghost in world.ghosts]
        story = Story(world.layout, ghosts, moments, self._picture(moments), world.model)
        call = self._history[-1][0]
        messages = [self.where(call), finding, story.drawing]
        suspicion = Suspicion(suspects, call.method, bool(world.captured(call)))
        return Failure(messages, misconception, story, self.is_partners(call.method), suspicion)

    def crash(self, call: Call, error: str) -> Failure:
        """A call gave no usable result."""
        return Failure.of_mishap(
            error, self.where(call, everyone=True), self.is_partners(call.method)
        )

    def where(self, call: Call, everyone: bool = False) -> str:
        """The scene, the turn and the call. `everyone` says that the ghost is not known."""
        scene, ghosts = self._scene, self._world.ghosts
        heard = call.readings if everyone else self._world.heard(call)
        reading = str(heard if self._joint else " or ".join(map(str, heard)))
        arguments = f"{reading}, gameState" if call.method == OBSERVE else "gameState"
        cast = ", ".join(scene.ghosts) if everyone else ", ".join(map(repr, ghosts))
        cast += f"; {scene.particles:,} particles" if scene.particles else ""
        return (
            f'In "{scene.layout.name}" ({cast}), turn {call.turn}:\n'
            f"{call.method}({arguments}) with Pacman at {call.pacman}."
        )

    def is_partners(self, method: str) -> bool:
        """Whether a fault here is the partner's. Such scenes come after elapseTime's own."""
        late = self._scene.mode == "turns" or self._scene.has_few_particles
        return late and method != ELAPSE

    def _picture(self, moments: list[Moment]) -> str:
        """The belief before the call and both beliefs after it, for the ghost most in error."""
        now = moments[-1]
        i = max(self._world.slots, key=lambda i: total_variation(now.yours[i], now.right[i]))
        whose = f", ghost {i + 1}" if self._joint else ""
        panels = {f"yours{whose}": now.yours[i], f"right{whose}": now.right[i]}
        if len(moments) > 1:
            panels[f"before the call{whose}"] = moments[-2].yours[i]
        drawing = side_by_side(self._world.layout, now.pacman, panels)
        if self._joint:
            drawing += "\nOne ghost's picture can look right when the ghosts go wrongly together."
        return drawing
