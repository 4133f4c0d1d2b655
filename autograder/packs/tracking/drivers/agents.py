"""The driver for an agent."""

import reprlib
from collections.abc import Iterator
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.run.host import Host
from ghostbusters import DiscreteDistribution, GameState, Layout


def enter(host: Host, maze: str) -> Iterator[object]:
    """Make a new agent for a maze."""
    host.seeding.begin(maze)
    layout, agent = Layout.parse(maze), host.code()
    agent.registerInitialState(GameState(layout, model=rules_of(host.edition).model))
    host.kept.update(layout=layout, agent=agent)
    yield None


def choose(host: Host, puzzles: list[Any]) -> Iterator[object]:
    """Yield the agent's move in each puzzle, or the mishap that it had there."""
    layout, agent = host.kept["layout"], host.kept["agent"]
    for pacman, readings, beliefs in puzzles:
        agent.ghostBeliefs = [
            DiscreteDistribution({(x, y): chance for (x, y), chance in belief})
            for belief in beliefs
        ]
        try:
            move = agent.chooseAction(
                GameState(layout, pacman, rules_of(host.edition).model, readings=readings)
            )
        except host.let_through:
            raise
        except Exception as error:
            yield host.describe(error)
        else:
            yield move[:60] if isinstance(move, str) else [reprlib.repr(move)]
