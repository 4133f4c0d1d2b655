"""The driver for the greedy agent: it gives an agent some beliefs, and reports its moves."""

import reprlib
from collections.abc import Iterator
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.run.host import Host
from ghostbusters import DiscreteDistribution, GameState, Layout

_MAX_MOVE_LENGTH = 60


def enter(host: Host, maze: str) -> Iterator[object]:
    """Make a new agent for a maze, and keep it for later `choose` requests."""
    host.seeding.begin(maze)
    layout = Layout.parse(maze)
    agent = host.code()
    agent.registerInitialState(GameState(layout, model=rules_of(host.edition).model))
    host.kept.update(layout=layout, agent=agent)
    yield None


def choose(host: Host, puzzles: list[Any]) -> Iterator[object]:
    """Yield what the agent does in each puzzle.

    That is a string if it returns a string, a list that holds the value's `repr` if it returns
    anything else, and a dictionary that describes the error if it raises one.
    """
    layout, agent = host.kept["layout"], host.kept["agent"]
    model = rules_of(host.edition).model
    for pacman, readings, beliefs in puzzles:
        agent.ghostBeliefs = [
            DiscreteDistribution({(x, y): chance for (x, y), chance in belief})
            for belief in beliefs
        ]
        try:
            move = agent.chooseAction(GameState(layout, pacman, model, readings=readings))
        except host.let_through:
            raise
        except Exception as error:
            yield host.describe(error)
        else:
            yield move[:_MAX_MOVE_LENGTH] if isinstance(move, str) else [reprlib.repr(move)]
