"""Causes that show in the arguments which reach the given methods."""

from collections.abc import Iterator
from typing import Any

from autograder.causes import Cause
from autograder.causes.exhibits import Exhibit
from autograder.scenes import ELAPSE, OBSERVE
from ghostbusters.game.geometry import is_jail

_ORDER = "Its order is (reading, Pacman's cell, the ghost's cell, the jail)."

Uses = list[tuple[str, list[Any]]]
"""Calls of one method: the line, and the arguments other than the state."""


def misuses(exhibit: Exhibit) -> Iterator[Cause]:
    """Arguments that are wrong in a way that matters in this call."""
    if uses := _uses(exhibit, "getJailPosition"):
        yield from _of_jails(exhibit, uses)
    if exhibit.call.method == OBSERVE and (uses := _uses(exhibit, "getObservationProb")):
        yield from _of_likelihoods(exhibit, uses)
    if exhibit.call.method == ELAPSE and (uses := _uses(exhibit, "getPositionDistribution")):
        joint = len(exhibit.world.ghosts) > 1
        yield from (_of_joint_moves if joint else _of_moves)(exhibit, uses)


def omissions(exhibit: Exhibit) -> Iterator[Cause]:
    """Cells or ghosts that hold belief, and that a filter with no past never asks about."""
    name = "getObservationProb" if exhibit.call.method == OBSERVE else "getPositionDistribution"
    uses, world = [use for use in _uses(exhibit, name) if use[1]], exhibit.world
    if not uses:
        return
    line, what = uses[0][0], "weigh" if exhibit.call.method == OBSERVE else "move"
    if len(world.ghosts) > 1:
        if exhibit.call.method == OBSERVE:
            asked = {i for _, a in uses for i in world.slots if a[-1] == world.ghosts[i].jail}
        else:
            asked = {a[1] for _, a in uses if len(a) > 1 and isinstance(a[1], int)}
        free = [i for i in world.slots if i not in world.captured(exhibit.call)]
        if asked and (skipped := [i for i in free if i not in asked]):
            which = "the first ghost" if skipped == [0] else "the last ghost"
            which = which if skipped in ([0], [free[-1]]) else "some of the ghosts"
            yield Cause(f"You never {what} {which}.", f"At {line}, ghost {skipped[0]} is left out.")
        return
    cells = {one for _, arguments in uses for one in arguments if _is_cell(one)}
    held = sorted(cell for (cell,) in exhibit.before if not is_jail(cell))
    if cells and (missed := [cell for cell in held if cell not in cells]):
        which = "some of the cells that hold belief"
        if missed in (held[:1], held[-1:]):
            which = f"the {'first' if missed == held[:1] else 'last'} of the cells"
        elif len(missed) >= len(held) - 2 > 0:
            which = "most of the cells, as when a return or a break ends the loop early"
        yield Cause(f"You never {what} {which}.", f"At {line}, {missed[0]} is never asked about.")


def _uses(exhibit: Exhibit, method: str) -> Uses:
    return [
        (line, [_cell(one) for one in arguments])
        for name, line, arguments in exhibit.seen.uses
        if name == method
    ]


def _cell(value: Any) -> Any:
    return tuple(map(_cell, value)) if isinstance(value, list) else value


def _is_cell(value: object) -> bool:
    return isinstance(value, tuple) and [type(part) for part in value] == [int, int]


def _at(line: str, method: str, arguments: list[Any]) -> str:
    return f"At {line}, it is {method}({', '.join(map(str, arguments))})."


def _of_jails(exhibit: Exhibit, uses: Uses) -> Iterator[Cause]:
    ghosts = len(exhibit.world.ghosts)
    for line, arguments in uses:
        if ghosts > 1 and arguments in ([ghosts], [-1]):
            yield Cause(
                "You pass getJailPosition a number that is off by one: it counts ghosts from 0.",
                _at(line, "getJailPosition", arguments),
            )


def _of_likelihoods(exhibit: Exhibit, uses: Uses) -> Iterator[Cause]:
    world, call = exhibit.world, exhibit.call
    heard, jails = world.heard(call), [ghost.jail for ghost in world.ghosts]
    cells = [{state[i] for state in exhibit.before} | {jails[i]} for i in world.slots]
    jails_matter = None in heard or any(is_jail(c) for state in exhibit.before for c in state)
    uses = [use for use in uses if len(use[1]) == 4]

    def never(position: int, *values: object) -> bool:
        return not any(arguments[position] in values for _, arguments in uses)

    def always(position: int, *values: object) -> bool:
        return all(arguments[position] in values for _, arguments in uses)

    def found(wrong: str, arguments: list[Any], line: str) -> Cause:
        evidence = f"{_at(line, 'getObservationProb', arguments)} {_ORDER}"
        return Cause(f"You give getObservationProb {wrong}.", evidence)

    swapped = always(2, call.pacman) and not always(1, call.pacman)
    for line, arguments in uses:
        reading, pacman, cell, jail = arguments
        if isinstance(reading, tuple):
            whole = len(heard) > 1 and reading == heard
            what = "all the readings at once" if whole else "a cell"
            yield found(f"{what}, where one ghost's reading belongs", arguments, line)
        elif not all(map(_is_cell, arguments[1:])):
            whole = isinstance(cell, tuple) and all(map(_is_cell, cell))
            what = "a whole particle" if whole else "something that is no cell"
            yield found(f"{what}, where one cell belongs", arguments, line)
        elif reading not in heard:
            other = "another ghost's reading" if reading in call.readings else "another number"
            yield found(f"{other} in place of the observation", arguments, line)
        elif swapped:
            if jails_matter and is_jail(pacman):
                yield found(
                    "Pacman's cell and the ghost's cell the wrong way round", arguments, line
                )
        elif always(2, *jails) and not always(3, *jails):
            yield found("the ghost's cell and the jail the wrong way round", arguments, line)
        elif pacman != call.pacman:
            what = "the jail" if is_jail(pacman) else "another cell"
            what = "Pacman's first position" if pacman == exhibit.first.pacman else what
            yield found(f"{what} in place of Pacman's cell as it is now", arguments, line)
        elif jail not in jails and (jails_matter or not is_jail(jail)):
            yield found("something else in place of the ghost's own jail", arguments, line)
        elif len(heard) > 1 and reading is None and is_jail(cell) and cell != jail:
            yield Cause(
                "You put a captured ghost in one jail, and weigh it against another ghost's.",
                _at(line, "getObservationProb", arguments),
            )
        elif len(heard) > 1:
            whose = [i for i in world.slots if reading == heard[i]]
            if not any(cell in cells[i] for i in whose):
                yield found("one ghost's reading with another ghost's cell", arguments, line)
            elif jails_matter and not any(jail == jails[i] for i in whose):
                yield found("one ghost's reading with another ghost's jail", arguments, line)
            elif reading != heard[jails.index(jail) if jail in jails else whose[0]] and any(
                never(0, one) for one in heard if one is not None
            ):
                yield found("the same reading for every ghost", arguments, line)
    if (
        len(uses) == 1
        and len(cells[0]) > 3
        and sum(exhibit.called("getObservationProb").values()) > 2
    ):
        yield found("the same cell every time, and not each cell in turn", uses[0][1], uses[0][0])


def _of_moves(exhibit: Exhibit, uses: Uses) -> Iterator[Cause]:
    (line, arguments), held = uses[0], exhibit.before
    if arguments and not _is_cell(arguments[0]):
        yield Cause(
            "You give getPositionDistribution something that is no cell. "
            "Its arguments are the state, and then the ghost's old cell.",
            f"See {line}.",
        )
    elif len(uses) == 1 and arguments and len(held) > 2 and _count(exhibit) > 2:
        which = "Pacman's cell" if arguments[0] == exhibit.call.pacman else "one and the same cell"
        yield Cause(
            f"You always ask for the ghost's moves from {which}, and not from each old cell.",
            _at(line, "getPositionDistribution", ["gameState", *arguments]),
        )


def _of_joint_moves(exhibit: Exhibit, uses: Uses) -> Iterator[Cause]:
    ghosts, kinds = len(exhibit.world.ghosts), {ghost.kind for ghost in exhibit.world.ghosts}
    for line, (cells, i, agent, *_) in ((at, [*a, None, None]) for at, a in uses if a):
        evidence = _at(line, "getPositionDistribution", ["gameState", cells, i])
        if _is_cell(cells):
            yield Cause(
                "You give getPositionDistribution one cell, and not the whole particle.", evidence
            )
        elif i in (ghosts, -1):
            yield Cause(
                "You pass getPositionDistribution a number that is off by one: "
                "it counts ghosts from 0.",
                evidence,
            )
        elif isinstance(agent, dict) and len(kinds) > 1 and agent.get("ghost", 1) - 1 != i:
            yield Cause("You move one ghost by another ghost's agent.", evidence)
    indices = {arguments[1] for _, arguments in uses if isinstance([*arguments, None][1], int)}
    if len(indices) == 1 and _count(exhibit) >= ghosts * sum(exhibit.before.values()):
        yield Cause(
            "You ask for the same ghost's move every time, and not for each ghost's in turn.",
            f"At {uses[0][0]}, it is always ghost {indices.pop()}'s.",
        )


def _count(exhibit: Exhibit) -> int:
    return sum(exhibit.called("getPositionDistribution").values())
