"""A stand-in for Berkeley's game state. The names are Berkeley's."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from autograder.editions.berkeley.stand_ins.game import (
    Actions,
    AgentState,
    Configuration,
    Directions,
    Grid,
)
from autograder.editions.berkeley.stand_ins.gaps import StandIn, needs_engine
from autograder.editions.berkeley.stand_ins.maze import layout_for
from ghostbusters import Action, Cell, GameState, GhostAgent, InputError
from ghostbusters.game.geometry import is_jail, jail_of
from ghostbusters.game.memo import Memo
from ghostbusters.game.models import CLASSIC, Model
from ghostbusters.game.transition import Transition


class _AgentStates:
    """`state.data.agentStates`: Pacman, and each ghost where it is supposed to be, or else None."""

    def __init__(self, state: "State") -> None:
        self.state = state

    def __len__(self) -> int:
        return self.state.getNumAgents()

    def __getitem__(self, index: Any) -> Any:
        ghosts = map(self.state.supposed.get, range(len(self) - 1))
        return [
            cell and AgentState(Configuration(cell, Directions.STOP), k == 0)
            for k, cell in enumerate([self.state.getPacmanPosition(), *ghosts])
        ][index]

    def __setitem__(self, index: int, ghost: AgentState) -> None:
        self.state.supposed[index - 1] = ghost.getPosition()


class State(StandIn):
    """Our state, with room for the ghosts' supposed cells, which Berkeley's code sets in place.

    `jail_reading` is what a captured ghost reads.
    """

    numMoves, maxMoves = 0, -1

    _known: GameState
    _model: Model
    _jail_reading: int | None

    def __init__(
        self,
        known: "GameState | State | None" = None,
        model: Model = CLASSIC,
        jail_reading: int | None = None,
    ) -> None:
        """Students call this too: to copy a state, or for a blank one that they give its `data`."""
        self.supposed: dict[int, Cell] = {}
        """By ghost, from 0."""
        self._transitions = Memo(self._transition)
        if isinstance(known, State):
            self.data = known.deepCopy().data
        elif known:
            self.livingGhosts = known.getLivingGhosts()
            self._known, self._model, self._jail_reading = known, model, jail_reading

    @property
    def data(self) -> SimpleNamespace:
        return self._data

    @data.setter
    def data(self, data: SimpleNamespace) -> None:
        vars(self).update(vars(data.agentStates.state))

    @cached_property
    def _data(self) -> SimpleNamespace:
        layout = layout_for(self._known.layout)
        return SimpleNamespace(
            layout=layout,
            food=layout.food,
            capsules=[],
            score=self._known.score,
            agentStates=_AgentStates(self),
            ghostDistances=self.getNoisyGhostDistances(),
        )

    def successors(
        self, ghost: GhostAgent, index: int, cells: Sequence[Cell], i: int
    ) -> dict[Cell, float]:
        """Where ghost number `index` goes from `cells[i]`, if it has this ghost's habits."""
        if is_jail(cells[i]):
            return {cells[i]: 1.0}
        return self._transitions[type(ghost), index].among(cells, i)

    def _transition(self, key: tuple[type[GhostAgent], int]) -> Transition:
        kind, index = key
        return Transition(self._known.layout, kind(index), self._known.pacman, self._model.captures)

    def deepCopy(self) -> "State":
        return self._moved_to(self._known.pacman)

    def __deepcopy__(self, memo: object) -> "State":
        return self.deepCopy()

    def _moved_to(self, pacman: Cell) -> "State":
        known = copy(self._known)
        vars(known)["pacman"] = pacman
        state = State(known, self._model, self._jail_reading)
        state.supposed, state.livingGhosts = dict(self.supposed), list(self.livingGhosts)
        return state

    def generateSuccessor(self, agentIndex: int, action: Action) -> "State":
        """The state after one agent's move. Nobody is captured, and nothing new is heard."""
        if action not in self.getLegalActions(agentIndex):
            raise ValueError(f"{action!r} is not a legal move for agent {agentIndex}")
        if agentIndex == 0:
            return self._moved_to(Actions.getSuccessor(self._known.pacman, action))
        state = self.deepCopy()
        state.supposed[agentIndex - 1] = Actions.getSuccessor(self.supposed[agentIndex - 1], action)
        return state

    def generatePacmanSuccessor(self, action: Action) -> "State":
        return self.generateSuccessor(0, action)

    getResult, getPacmanResult = generateSuccessor, generatePacmanSuccessor
    initialize = needs_engine("GameState.initialize")

    def getPacmanPosition(self) -> Cell:
        return self._known.pacman

    def getPacmanState(self) -> Any:
        return self.data.agentStates[0]

    def getGhostPosition(self, agentIndex: int) -> Cell:
        if agentIndex - 1 in self.supposed:
            return self.supposed[agentIndex - 1]
        if 0 < agentIndex < self.getNumAgents() and not self.livingGhosts[agentIndex]:
            return jail_of(agentIndex)
        raise InputError(
            f"Your code asks where a ghost is (agent {agentIndex}), which Pacman does not know. "
            "To suppose that it is in a cell, call setGhostPosition or setGhostPositions first."
        )

    def getGhostState(self, agentIndex: int) -> AgentState:
        return AgentState(Configuration(self.getGhostPosition(agentIndex), Directions.STOP), False)

    def getLegalPacmanActions(self) -> list[Action]:
        return self._known.getLegalPacmanActions()

    def getLegalActions(self, agentIndex: int = 0) -> list[Action]:
        if agentIndex == 0:
            return self.getLegalPacmanActions()
        place = self.getGhostState(agentIndex).configuration
        return Actions.getPossibleActions(place, self.getWalls())

    def getNoisyGhostDistances(self) -> list[int | None]:
        return [self._jail_reading if one is None else one for one in self._known.readings]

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
        return layout_for(self._known.layout).walls

    def hasWall(self, x: int, y: int) -> bool:
        return self.getWalls()[x][y]

    def getFood(self) -> Grid:
        return layout_for(self._known.layout).food

    def hasFood(self, x: int, y: int) -> bool:
        return False

    def getNumFood(self) -> int:
        return 0

    def getCapsules(self) -> list[Cell]:
        return []
