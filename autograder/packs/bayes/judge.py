"""Decides whether a student's net or factor is right. All the marks of this pack come from here.

A failure says only what was observed. Its `findings` hold the failing call, from which `explain`
seeks the cause once the marks are final.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Failure
from autograder.core.student import GARBLED, Reply
from autograder.editions.tracking_rules import Leniency, rules_of
from autograder.packs.bayes import scenes
from autograder.packs.bayes.driver import factor_from_json, restore_tuples
from autograder.packs.bayes.scenes import FactorCall
from autograder.packs.rounding import USUAL_DIGITS, digits_to_tell_apart
from ghostbusters import Layout
from ghostbusters.bayes import Factor
from ghostbusters.bayes.domains import format_assignment, format_list

GRAPH = Criterion("graph", "the net has the five variables and the four edges")
POSITIONS = Criterion("positions", "a position is any cell of the grid")
READINGS = Criterion("readings", "a reading runs from 0 to the largest distance plus the noise")
VARIABLES = Criterion("variables", "the result has the right variables on each side of the bar")
NUMBERS = Criterion("numbers", "each row of the result holds the right number")
ORDER = Criterion("order", "each variable in turn is summed out of the join of its own factors")

TOLERANCE = 1e-9
"""How far a row's number may be from the right one."""
_MOST_ROWS_SHOWN = 12
_MOST_INPUTS_SHOWN = 4

Result = TypeVar("Result")


class Net(NamedTuple):
    """What a student's `constructBayesNet` built."""

    edges: set[tuple[str, str]]
    domains: dict[str, set[Any]]


@dataclass(frozen=True)
class Elimination:
    """One call of `eliminate` that a student's code made while it answered a query."""

    variable: str
    scope: frozenset[str]
    """The variables of the factor that it was given."""
    result_used: bool
    """Whether the result was passed to a later join or elimination."""
    joined_earlier: bool
    """Whether `joinFactors` had been called before."""
    joined_later: bool
    """Whether `joinFactors` was called afterwards."""


@dataclass(frozen=True)
class WrongNet:
    """The findings of a failure in b1."""

    criterion: Criterion
    layout: Layout
    net: Net
    variable: str = ""
    """The variable whose domain is wrong, unless it is the graph that is wrong."""


@dataclass(frozen=True)
class WrongFactor:
    """The findings of a failure in a call that did return a factor."""

    criterion: Criterion
    call: FactorCall
    result: Factor
    eliminations: Sequence[Elimination]


@dataclass(frozen=True)
class NoResult:
    """The findings of a call that raised an exception, or returned the wrong kind of thing."""

    returned_none: bool
    call: FactorCall | None = None
    eliminations: Sequence[Elimination] = ()


# Reading a reply


def read_net(reply: Reply, heading: str = "") -> Net | Failure:
    """Return the net in a reply, or else the failure that says why there is none."""
    return _read_result(reply, "BayesNet", _net_from_json, heading)


def read_factor(reply: Reply, heading: str = "") -> Factor | Failure:
    """Return the factor in a reply, or else the failure that says why there is none."""
    return _read_result(reply, "Factor", factor_from_json, heading)


def _read_result(
    reply: Reply, type_name: str, from_json: Callable[[Any], Result], heading: str
) -> Result | Failure:
    """Return the decoded result, or a failure. A result of the wrong type arrives as its `repr`."""
    if reply.mishap:
        return reply.mishap.at(heading)
    try:
        [data] = reply.results
        if not isinstance(data, str):
            return from_json(data)
    except (TypeError, ValueError, LookupError, AttributeError):
        return Failure.of_error(GARBLED)
    return Failure.of_error(f"It returned {data[:200]}, which is not a {type_name}.", heading)


def _net_from_json(data: Any) -> Net:
    edges = {(str(parent), child) for child in data for parent in data[child]["parents"]}
    domains = {variable: set(restore_tuples(data[variable]["values"])) for variable in data}
    return Net(edges, domains)


def _read_eliminations(reply: Reply) -> list[Elimination]:
    """Return the calls of `eliminate` that the driver recorded. Only a query has any."""
    try:
        return [
            Elimination(
                str(record["variable"]),
                frozenset(map(str, record["scope"])),
                record["result_used"],
                record["joined_earlier"],
                record["joined_later"],
            )
            for record in reply.watched or ()
        ]
    except (TypeError, KeyError):
        raise Failure.of_error(GARBLED) from None


def _can_be_explained(error: Failure, exam: Exam) -> bool:
    """Return False for code that is not written yet, or that ended its process."""
    return not (error.unwritten or exam.student.gone)


# b1: the net of the hunt


def judge_net(exam: Exam) -> str:
    """Judge the nets that the student builds for two mazes, and return the line for a pass."""
    for scene, layout in scenes.mazes(exam.rng):
        if not exam.wants(scene):
            continue
        heading = f'Scene "{scene}", on a grid {layout.width} wide and {layout.height} high:'
        reply = exam.student.ask("construct", maze=str(layout))
        net = read_net(reply, heading)
        if isinstance(net, Failure):
            net.scene = scene
            if _can_be_explained(net, exam):
                net.findings = NoResult(returned_none=reply.results == ["None"])
            raise net
        with exam.judging(GRAPH.name, scene):
            if problem := _graph_problem(net):
                raise Failure([heading, problem], findings=WrongNet(GRAPH, layout, net))
        for criterion, variable, expected in _expected_domains(layout):
            if variable not in net.domains:
                continue  # That has cost the graph already.
            with exam.judging(criterion.name, scene):
                subject = f"The domain of {variable}"
                if problem := _set_problem(subject, net.domains[variable], expected):
                    findings = WrongNet(criterion, layout, net, variable)
                    raise Failure([heading, problem], findings=findings)
    return "The graph and the values are right on both mazes."


def _expected_domains(layout: Layout) -> list[tuple[Criterion, str, set[Any]]]:
    """Return each variable with the criterion that its domain belongs to, and the right domain."""
    cells: set[Any] = scenes.grid(layout.width, layout.height)
    readings: set[Any] = set(range(scenes.largest_reading(layout) + 1))
    return [
        *((POSITIONS, variable, cells) for variable in scenes.POSITION_VARIABLES),
        *((READINGS, variable, readings) for variable in scenes.READING_VARIABLES),
    ]


def _graph_problem(net: Net) -> str | None:
    """Return what is wrong with a net's variables, or else with its edges, if anything is."""
    variables = {*scenes.POSITION_VARIABLES, *scenes.READING_VARIABLES}
    if problem := _set_problem("Your net", set(net.domains), variables):
        return problem
    actual = {f"{parent} -> {child}" for parent, child in net.edges}
    expected = {f"{parent} -> {child}" for parent, child in scenes.EDGES}
    return _set_problem("Your net", actual, expected)


def _set_problem(subject: str, actual: set[Any], expected: set[Any]) -> str | None:
    """Return a sentence on what a set lacks and what it should not have, or None if it is right."""
    problems = []
    if missing := sorted(expected - actual):
        problems.append(f"lacks {format_list(map(repr, missing))}")
    # A student's values may be of several types, so they are sorted as text, with 9 before 10.
    if extra := sorted(actual - expected, key=lambda value: (len(str(value)), str(value))):
        problems.append(f"should not have {format_list(map(repr, extra))}")
    return f"{subject} {', and '.join(problems)}." if problems else None


# b2 to b4: factors


def judge_join(exam: Exam) -> str:
    """Judge the student's `joinFactors`, and return the line for a pass."""
    _judge_calls(exam, scenes.join_calls(exam.rng))
    return "Every join has the right variables and numbers."


def judge_elimination(exam: Exam) -> str:
    """Judge the student's `eliminate`, and return the line for a pass."""
    _judge_calls(exam, scenes.elimination_calls(exam.rng))
    return "Every sum has the right variables and numbers."


def judge_query(exam: Exam) -> str:
    """Judge the student's `inferenceByVariableElimination`, and return the line for a pass."""
    _judge_calls(exam, scenes.query_calls(exam.rng))
    return "Every answer is right, and the order is followed."


def _judge_calls(exam: Exam, calls: Iterable[FactorCall]) -> None:
    """Make each call, and give the verdicts on what it returns."""
    for call in calls:
        if not exam.wants(call.scene):
            continue
        reply = exam.student.ask(call.request, **call.arguments)
        eliminations = _read_eliminations(reply)
        if reply.mishap and _excuses_error(exam, call):  # A `mishap` is an error, or its text.
            note = f"your code fails when the order is empty. The error: {reply.mishap.mishap}"
            exam.verdicts[NUMBERS.name].chargeable_notes.append(note)
            continue
        result = read_factor(reply, call.heading)
        if isinstance(result, Factor):
            _judge_factor(exam, call, result, eliminations)
            continue
        result.scene = call.scene
        if _can_be_explained(result, exam):
            returned_none = reply.results == ["None"]  # The driver sends the result's `repr`.
            result.findings = NoResult(returned_none, call, eliminations)
        exam.fail(VARIABLES.name, result)
        exam.fail(NUMBERS.name, result)
        if exam.student.gone:
            raise result


def _excuses_error(exam: Exam, call: FactorCall) -> bool:
    """Return whether an error in this call gets only a note, and not a failure.

    It does if the query has nothing to eliminate, and the student's edition never asks for such a
    query. The child process must still be running, and no number may have been wrong so far.
    """
    return (
        call.arguments.get("order") == []
        and Leniency.NOTHING_HIDDEN in rules_of(exam.edition).tolerates
        and not exam.student.gone
        and not exam.failed(NUMBERS.name)
    )


def _judge_factor(
    exam: Exam, call: FactorCall, result: Factor, eliminations: Sequence[Elimination]
) -> None:
    """Give the verdicts on the factor that one call returned."""

    def failure(criterion: Criterion, *lines: str) -> Failure:
        findings = WrongFactor(criterion, call, result, eliminations)
        return Failure([call.heading, *lines], findings=findings)

    with exam.judging(VARIABLES.name, call.scene):
        if problem := variables_problem(result, call.expected):
            raise failure(VARIABLES, problem, _format_tables(call, result, USUAL_DIGITS))
    if have_same_rows(result, call.expected):
        with exam.judging(NUMBERS.name, call.scene):
            row = first_wrong_row(result, call.expected)
            if row is not None:
                raise failure(NUMBERS, *_describe_wrong_row(call, result, row))
    if call.checks_order:
        with exam.judging(ORDER.name, call.scene):
            if problem := _order_problem(call, eliminations):
                raise failure(ORDER, problem)


def sides(factor: Factor) -> tuple[set[str], set[str]]:
    """Return the variables to the left of a factor's bar, and those to the right."""
    return factor.unconditionedVariables(), factor.conditionedVariables()


def variables_problem(result: Factor, expected: Factor) -> str | None:
    """Return what is wrong with a factor's variables or with their domains, if anything is."""
    if sides(result) != sides(expected):
        return f"Your result is {result.title}, and should be {expected.title}."
    for name in expected.variables():
        if set(result.domains[name]) != set(expected.domains[name]):
            yours = format_list(map(repr, result.domains[name]))
            right = format_list(map(repr, expected.domains[name]))
            return f"In your result {name} takes the values {yours}, and should take {right}."
    return None


def have_same_rows(result: Factor, expected: Factor) -> bool:
    """Return whether two factors have the same assignments, on whichever side of the bar."""
    return result.variablesSet() == expected.variablesSet() and all(
        set(result.domains[name]) == set(expected.domains[name]) for name in result.variables()
    )


def first_wrong_row(result: Factor, expected: Factor) -> dict[str, Any] | None:
    """Return the first assignment at which two factors with the same rows differ, if any."""
    for row in expected.assignments():
        if abs(result.getProbability(row) - expected.getProbability(row)) > TOLERANCE:
            return row
    return None


def _describe_wrong_row(call: FactorCall, result: Factor, row: dict[str, Any]) -> list[str]:
    """Return a sentence on one wrong row, and then the tables."""
    yours = result.getProbability(row)
    right = call.expected.getProbability(row)
    digits = digits_to_tell_apart(yours, right)
    return [
        f"Your row {format_assignment(row)} holds {yours:.{digits}g}, "
        f"and should hold {right:.{digits}g}.",
        _format_tables(call, result, digits),
    ]


def _format_tables(call: FactorCall, result: Factor, digits: int) -> str:
    """Return the inputs, the student's result and the right one, as far as they fit on a screen."""
    groups = {"Given:": call.inputs, "Yours:": [result], "Right:": [call.expected]}
    sections = []
    for label, factors in groups.items():
        most_rows = max(len(factor.getAllPossibleAssignmentDicts()) for factor in factors)
        if most_rows <= _MOST_ROWS_SHOWN and len(factors) <= _MOST_INPUTS_SHOWN:
            tables = "\n\n".join(str(_rounded(factor, digits)) for factor in factors)
            sections.append(f"{label}\n{tables}")
    return "\n\n".join(sections)


def _rounded(factor: Factor, digits: int) -> Factor:
    """Return a copy of a factor whose numbers have at most so many significant digits."""
    rounded = copy(factor)
    for row in factor.assignments():
        rounded.setProbability(row, float(f"{factor.getProbability(row):.{digits}g}"))
    return rounded


# b4: the order of the eliminations


def variables_of(factors: Iterable[Factor]) -> set[str]:
    """Return every variable that any of these factors mentions."""
    return {variable for factor in factors for variable in factor.variables()}


def _order_problem(call: FactorCall, eliminations: Sequence[Elimination]) -> str | None:
    """Return what is wrong with the way in which a query was answered, if anything is.

    Each variable must be eliminated in its turn, from a factor that is no wider than the join of
    the factors that mention it. Other eliminations may come in between, as when a student checks
    their answer against enumeration.
    """
    net_variables = variables_of(call.inputs)
    # Follow the right algorithm on scopes alone. A factor's scope is the set of its variables.
    scopes = [table.variablesSet() for table in call.inputs]
    remaining = iter(eliminations)  # Each search goes on from where the last one stopped.
    for variable in call.arguments["order"]:
        needed = {name for scope in scopes if variable in scope for name in scope}
        scopes = [scope for scope in scopes if variable not in scope]
        scopes.append(needed - {variable})
        if not any(
            step.variable == variable and step.scope & net_variables <= needed for step in remaining
        ):
            return _describe_wrong_order(call, eliminations, variable, needed)
    return None


def _describe_wrong_order(
    call: FactorCall, eliminations: Sequence[Elimination], variable: str, needed: set[str]
) -> str:
    """Return what the student did, given that `variable` was not eliminated as it should be."""
    if not eliminations:
        return "Your code never called eliminate, so its order cannot be seen."
    net_variables = variables_of(call.inputs)
    first = eliminations[0]
    if first.scope >= net_variables:
        count = len(net_variables)
        return f"You summed {first.variable} out of a factor over all {count} variables."
    order = call.arguments["order"]
    actual_order = list(dict.fromkeys(step.variable for step in eliminations))
    if actual_order != order:
        return f"You eliminated {format_list(actual_order)}, and the order is {format_list(order)}."
    scope = next(step.scope for step in eliminations if step.variable == variable) & net_variables
    return (
        f"You summed {variable} out of a factor over {format_list(sorted(scope))}. "
        f"The join on it needs only {format_list(sorted(needed))}."
    )
