"""Stand-ins for Berkeley's sensor and game state, which are in `busters`, and for its ghosts.

The names and parameter names are Berkeley's, since students' code uses them. The probabilities all
come from our own models. `__all__` lists the sensor's names.
"""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import ghostbusters
from autograder.editions.berkeley import util
from autograder.editions.berkeley.stand_ins.game import (
    Actions,
    Agent,
    AgentState,
    Configuration,
    Directions,
    Grid,
    stand_in_for_layout,
)
from autograder.editions.berkeley.stand_ins.gaps import StandIn, needs_engine
from ghostbusters import Action, Cell, GameState, InputError, manhattanDistance
from ghostbusters.distribution import DEFAULT_RNG
from ghostbusters.game.geometry import is_jail, jail_of
from ghostbusters.game.ghosts import GHOST_KINDS
from ghostbusters.game.memo import Memo
from ghostbusters.game.models import CLASSIC, Model
from ghostbusters.game.sensor import MAX_ERROR, classic_likelihood, draw_reading, likelihood
from ghostbusters.game.transition import Transition

__all__ = [
    "SONAR_DENOMINATOR",
    "SONAR_MAX",
    "SONAR_NOISE_PROBS",
    "SONAR_NOISE_RANGE",
    "SONAR_NOISE_VALUES",
    "getNoisyDistance",
    "getObservationDistribution",
    "getObservationProbability",
    "observationDistributions",
]

SONAR_MAX = MAX_ERROR
SONAR_NOISE_VALUES = list(range(-MAX_ERROR, MAX_ERROR + 1))
SONAR_NOISE_RANGE = len(SONAR_NOISE_VALUES)
# At a distance as large as 100, no reading is cut off at 0, so these are the errors' own chances.
SONAR_NOISE_PROBS = [likelihood(100 + error, 100) for error in SONAR_NOISE_VALUES]
SONAR_DENOMINATOR = float(round(1 / SONAR_NOISE_PROBS[0]))

observationDistributions: dict[int, util.Counter] = {}
"""The table of each reading so far. As in the original, all callers share the same Counter."""


def getObservationDistribution(noisyDistance: int | None) -> util.Counter:
    """Return P(reading | distance) for each distance at which the reading is possible."""
    if noisyDistance is None:
        return util.Counter()
    if noisyDistance not in observationDistributions:
        distances = sorted({max(1, noisyDistance + error) for error in SONAR_NOISE_VALUES})
        observationDistributions[noisyDistance] = util.Counter(
            {distance: classic_likelihood(noisyDistance, distance) for distance in distances}
        )
    return observationDistributions[noisyDistance]


def getObservationProbability(noisyDistance: int, trueDistance: int) -> float:
    """Return P(reading | distance)."""
    if noisyDistance is None:
        raise TypeError("getObservationProbability needs a number, and was given the reading None")
    return classic_likelihood(noisyDistance, trueDistance)


def getNoisyDistance(pos1: Cell, pos2: Cell) -> int | None:
    """Draw a reading for Pacman at `pos1` and a ghost at `pos2`. A jailed ghost reads None."""
    return None if is_jail(pos2) else draw_reading(manhattanDistance(pos1, pos2), DEFAULT_RNG)


def _agent_state(cell: Cell, is_pacman: bool) -> AgentState:
    return AgentState(Configuration(cell, Directions.STOP), is_pacman)


class _AgentStates:
    """The list `state.data.agentStates`: Pacman, then each ghost. An unplaced ghost is None."""

    def __init__(self, state: "State") -> None:
        self.state = state

    def __len__(self) -> int:
        return self.state.getNumAgents()

    def __getitem__(self, index: Any) -> Any:
        pacman = _agent_state(self.state.getPacmanPosition(), is_pacman=True)
        cells = [self.state.supposed_cells.get(ghost) for ghost in range(len(self) - 1)]
        ghosts = [_agent_state(cell, is_pacman=False) if cell else None for cell in cells]
        return [pacman, *ghosts][index]

    def __setitem__(self, index: int, ghost: AgentState) -> None:
        self.state.supposed_cells[index - 1] = ghost.getPosition()


class State(StandIn):
    """Berkeley's `GameState`, made from what Pacman knows.

    Berkeley's code asks how a ghost would move by first putting the ghost into a cell of the state.
    We call that the ghost's supposed cell. `jail_reading` is the reading of a captured ghost.
    """

    numMoves = 0
    maxMoves = -1

    _known: GameState
    _model: Model
    _jail_reading: int | None

    def __init__(
        self,
        known: "GameState | State | None" = None,
        model: Model = CLASSIC,
        jail_reading: int | None = None,
    ) -> None:
        """Wrap one of our states, copy a `State`, or make a blank one whose `data` is set later.

        Students' code does the last two.
        """
        self.supposed_cells: dict[int, Cell] = {}
        """The supposed cell of each ghost that has one. The first ghost's key is 0."""
        self._transitions = Memo(self._new_transition)
        if isinstance(known, State):
            self.data = known.deepCopy().data
        elif known:
            self.livingGhosts = known.getLivingGhosts()
            self._known = known
            self._model = model
            self._jail_reading = jail_reading

    @property
    def data(self) -> SimpleNamespace:
        return self._data

    @data.setter
    def data(self, data: SimpleNamespace) -> None:
        # This serves `new = GameState(); new.data = old.data`. This state then shares all its
        # contents with the state that the data came from.
        vars(self).update(vars(data.agentStates.state))

    @cached_property
    def _data(self) -> SimpleNamespace:
        layout = stand_in_for_layout(self._known.layout)
        return SimpleNamespace(
            layout=layout,
            food=layout.food,
            capsules=[],
            score=self._known.score,
            agentStates=_AgentStates(self),
            ghostDistances=self.getNoisyGhostDistances(),
        )

    def successors(
        self, ghost: "GhostAgent", index: int, cells: Sequence[Cell], i: int
    ) -> dict[Cell, float]:
        """Return the distribution of the next cell of the ghost at `cells[i]`.

        `cells` has the ghosts that the filter tracks, and `i` counts from 0. `index` is the same
        ghost's number in the game, which counts from 1 and decides its jail. It moves in the way
        of `ghost`, even if the student's code has passed the wrong agent there.
        """
        if is_jail(cells[i]):
            return {cells[i]: 1.0}
        return self._transitions[ghost.library_ghost, index].among(cells, i)

    def _new_transition(self, key: tuple[ghostbusters.GhostAgent, int]) -> Transition:
        ghost, index = key
        if ghost.index != index:  # The student's code has passed another ghost's agent.
            ghost = copy(ghost)
            ghost.index, ghost.jail = index, jail_of(index)
        return Transition(self._known.layout, ghost, self._known.pacman, self._model.captures)

    def deepCopy(self) -> "State":
        return self._with_pacman_at(self._known.pacman)

    def __deepcopy__(self, memo: object) -> "State":
        return self.deepCopy()

    def _with_pacman_at(self, pacman: Cell) -> "State":
        known = copy(self._known)
        vars(known)["pacman"] = pacman  # A `GameState` refuses ordinary assignment.
        state = State(known, self._model, self._jail_reading)
        state.supposed_cells = dict(self.supposed_cells)
        state.livingGhosts = list(self.livingGhosts)
        return state

    def generateSuccessor(self, agentIndex: int, action: Action) -> "State":
        """Return the state after one agent's move, with no capture and no new readings."""
        if action not in self.getLegalActions(agentIndex):
            raise ValueError(f"{action!r} is not a legal move for agent {agentIndex}")
        if agentIndex == 0:
            return self._with_pacman_at(Actions.getSuccessor(self._known.pacman, action))
        state = self.deepCopy()
        cell = self.supposed_cells[agentIndex - 1]
        state.supposed_cells[agentIndex - 1] = Actions.getSuccessor(cell, action)
        return state

    def generatePacmanSuccessor(self, action: Action) -> "State":
        return self.generateSuccessor(0, action)

    getResult = generateSuccessor
    getPacmanResult = generatePacmanSuccessor
    initialize = needs_engine("GameState.initialize")

    def getPacmanPosition(self) -> Cell:
        return self._known.pacman

    def getPacmanState(self) -> Any:
        return self.data.agentStates[0]

    def getGhostPosition(self, agentIndex: int) -> Cell:
        if agentIndex - 1 in self.supposed_cells:
            return self.supposed_cells[agentIndex - 1]
        if 0 < agentIndex < self.getNumAgents() and not self.livingGhosts[agentIndex]:
            return jail_of(agentIndex)
        raise InputError(
            f"Your code asks where a ghost is (agent {agentIndex}), which Pacman does not know. "
            "To suppose that it is in a cell, call setGhostPosition or setGhostPositions first."
        )

    def getGhostState(self, agentIndex: int) -> AgentState:
        return _agent_state(self.getGhostPosition(agentIndex), is_pacman=False)

    def getLegalPacmanActions(self) -> list[Action]:
        return self._known.getLegalPacmanActions()

    def getLegalActions(self, agentIndex: int = 0) -> list[Action]:
        if agentIndex == 0:
            return self.getLegalPacmanActions()
        configuration = self.getGhostState(agentIndex).configuration
        return Actions.getPossibleActions(configuration, self.getWalls())

    def getNoisyGhostDistances(self) -> list[int | None]:
        readings = self._known.readings
        return [self._jail_reading if reading is None else reading for reading in readings]

    def getLivingGhosts(self) -> list[bool]:
        return self.livingGhosts

    def setGhostNotLiving(self, index: int) -> None:
        self.livingGhosts[index] = False

    def getNumAgents(self) -> int:
        return len(self._known.getLivingGhosts())

    def getScore(self) -> int:
        return self._known.score

    def isWin(self) -> bool:
        return not any(self.livingGhosts)

    def isLose(self) -> bool:
        return False

    def getWalls(self) -> Grid:
        return stand_in_for_layout(self._known.layout).walls

    def hasWall(self, x: int, y: int) -> bool:
        return self.getWalls()[x][y]

    def getFood(self) -> Grid:
        return stand_in_for_layout(self._known.layout).food

    def hasFood(self, x: int, y: int) -> bool:
        return False

    def getNumFood(self) -> int:
        return 0

    def getCapsules(self) -> list[Cell]:
        return []


class GhostAgent(Agent, StandIn, ghostbusters.GhostAgent):
    """A ghost with Berkeley's interface, which moves as its `library_ghost` does."""

    library_class: type[ghostbusters.GhostAgent] = ghostbusters.RandomGhost

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.library_ghost = self.library_class(index)

    def getDistribution(self, state: State) -> util.Counter:
        """Return the distribution of this ghost's next move, from its supposed cell."""
        cell = state.getGhostPosition(self.index)
        moves = state.getLegalActions(self.index)
        successors = [Actions.getSuccessor(cell, move) for move in moves]
        weights = self.library_ghost.weigh_moves(
            cell, successors, state.getPacmanPosition(), self._watched_cells(state)
        )
        distribution = util.Counter(
            (move, weight) for move, weight in zip(moves, weights, strict=True) if weight
        )
        distribution.normalize()
        return distribution

    def getAction(self, state: State) -> Action:
        action: Action = self.getDistribution(state).sample()
        return action

    def _watched_cells(self, state: State) -> list[Cell]:
        """Return the cells of the other free ghosts, if this ghost's moves depend on them."""
        if not self.library_ghost.watches_ghosts:
            return []
        return [
            cell
            for ghost, cell in state.supposed_cells.items()
            if ghost != self.index - 1 and not is_jail(cell)
        ]


GHOST_CLASSES = {
    kind: type(kind.__name__, (GhostAgent,), {"library_class": kind})
    for kind in GHOST_KINDS.values()
}
"""For each of our ghost classes, a stand-in of the same name."""


def stand_in_for_ghost(ghost: ghostbusters.GhostAgent) -> GhostAgent:
    """Return one of our ghosts in the form that Berkeley's code expects."""
    stand_in: GhostAgent = GHOST_CLASSES.get(type(ghost), GhostAgent)(ghost.index)
    stand_in.library_ghost = ghost
    return stand_in
