"""The driver for filters: it takes fresh ones through a scene."""

from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import product
from typing import Any

from autograder.editions.tracking_rules import rules_of
from autograder.packs.tracking.drivers.recording import Recorder
from autograder.packs.tracking.drivers.snapshots import Pairs, StateReader
from autograder.packs.tracking.drivers.supply import Supplier
from autograder.packs.tracking.scenes import ELAPSE, OBSERVE, START
from autograder.run.host import Host
from ghostbusters import GameState, Layout
from ghostbusters.game.ghosts import make_ghosts


def track(
    host: Host,
    *,
    maze: str,
    ghosts: list[str],
    joint: bool,
    particles: int,
    calls: list[Any],
    repeats: list[int],
    seed: str,
    whole_turns: bool,
    supplied: list[tuple[int, Pairs]],
    borrowed: list[str],
    watched: int | None = None,
) -> Iterator[object]:
    """Yield a snapshot after each step, which is one call of one filter.

    A `supplied` step is not made: its state is put into the filter, if the filter allows that.
    The `borrowed` methods are not the question's own. A `watched` step is the last.
    """
    layout, states = Layout.parse(maze), dict(supplied)
    reader, supplier = StateReader(layout, joint), Supplier(host, layout, joint, particles)
    turns = [
        (
            method,
            GameState(layout, pacman, rules_of(host.edition).model, readings=readings, turn=turn),
        )
        for method, turn, pacman, readings in calls
    ]
    for repeat in repeats:
        host.seeding.begin(f"{seed} {repeat}")
        filters = _make(host, ghosts, joint, particles)
        watch = Recorder(host, layout, filters) if watched is not None else None
        for step, ((method, state), i) in enumerate(product(turns, range(len(filters)))):
            module, heard = filters[i], state.readings if joint else state.readings[i]
            if step in states and supplier.supply(module, method, state, states[step]):
                snapshot: dict[str, object] = {"supplied": True}
            else:
                with ExitStack() as stack:
                    if method in borrowed:
                        stack.enter_context(host.borrowing())
                    _prepare(module, method)
                    if watch:
                        stack.enter_context(watch.of(module, in_full=step == watched))
                    _call(module, method, state, heard)
                snapshot = {}
            if particles:
                snapshot |= _particles(host, reader, module, repeat == repeats[0])
            else:
                # Halfway through a whole turn a belief need not even be readable.
                with suppress(*([Exception] if whole_turns and method == ELAPSE else [])):
                    snapshot["belief"] = reader.belief(module)
            yield snapshot
            if step == watched:
                return
    remarks = {"start": rules_of(host.edition).remarks, "move": rules_of(host.edition).move_remarks}
    host.watched = {"remarks": {name: of(filters[0]) for name, of in remarks.items()}}


def wrong_tool(host: Host, class_name: str) -> Iterator[object]:
    """Yield the name and the cause of a wrong helper method that this class uses, or else None."""
    yield rules_of(host.edition).wrong_tool(class_name)


def faulty_tools(host: Host) -> Iterator[object]:
    """Yield a sentence for each faulty method, of those that the edition has students write."""
    for tool in rules_of(host.edition).tools:
        with host.borrowing():
            cause = rules_of(host.edition).tool_cause(host.code, tool)
        if cause:
            yield cause.sentence


def start_memory(host: Host, maze: str) -> Iterator[object]:
    """Yield the most memory that a joint filter's start takes for a few particles, in bytes."""
    import tracemalloc  # Only one question needs it, and it is slow to import.

    layout, was_tracing = Layout.parse(maze), tracemalloc.is_tracing()
    (module,) = _make(host, ["random"] * len(layout.ghosts), joint=True, particles=10)
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        with host.borrowing():
            module.initialize(GameState(layout, model=rules_of(host.edition).model))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        if not was_tracing:
            tracemalloc.stop()
    yield peak - before


def _make(host: Host, kinds: list[str], joint: bool, particles: int) -> list[Any]:
    ghosts, sizes = make_ghosts(kinds), [particles] if particles else []
    return [host.code(subject, *sizes) for subject in ([ghosts] if joint else ghosts)]


def _prepare(module: Any, method: str) -> None:
    # The order of particles means nothing, but it decides how noisy a systematic resampler is.
    # With equal particles together, that noise has a known bound.
    if method == OBSERVE and isinstance(particles := getattr(module, "particles", None), list):
        with suppress(TypeError, AttributeError):
            particles.sort()
            if module.particles is not particles:  # It was a copy.
                module.particles = particles


def _call(module: Any, method: str, state: GameState, observation: object) -> None:
    if method == START:
        module.initialize(state)
    elif method == OBSERVE:
        module.observe(observation, state)
    else:
        module.elapseTime(state)


def _particles(
    host: Host, reader: StateReader, module: Any, with_belief: bool
) -> dict[str, object]:
    particles = reader.particles(module)
    snapshot: dict[str, object] = {"particles": particles}
    try:
        if with_belief:
            snapshot["belief"] = belief = reader.belief(module)
            total = sum(count for _, count in particles)
            if _differ(belief, [(state, count / total) for state, count in particles]):
                snapshot["unsteady"] = _differ(belief, reader.belief(module))
    except Exception as error:  # That is a fault of its own, and not this call's.
        snapshot |= host.describe(error)
    return snapshot


def _differ(one: Pairs, other: Pairs) -> bool:
    """By more than round-off."""
    a, b = ({tuple(state): chance for state, chance in pairs} for pairs in (one, other))
    return any(abs(a.get(state, 0) - b.get(state, 0)) > 1e-12 for state in a | b)
