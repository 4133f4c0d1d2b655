import re
import sys
from dataclasses import replace

import pytest

from autograder.grader.grading import Grader
from autograder.grader.in_place import grade_here, grade_object
from autograder.grader.suite import Suite
from autograder.packs.bayes.causes import SENTENCES
from autograder.run.edition import Edition
from autograder.run.submission import Submission
from ghostbusters import bayes
from ghostbusters.bayes import factor_operations
from tests.autograder.catalogue.bayes import PLAIN, RIGHT, WRONG, edited

SUITE = Suite.load().including("bayes")
NAMES = ["b1", "b2", "b3", "b4"]


def submission(files):
    return Submission(files, tuple(files))


def mark(name, files, seed=None):
    """In this process, which is quicker than a child."""
    suite = SUITE if seed is None else replace(SUITE, arenas=[replace(SUITE.arenas[0], seed=seed)])
    try:
        return grade_here(name, Edition(submission(files)), suite)
    finally:
        for file in files:
            sys.modules.pop(file.removesuffix(".py"), None)


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_solution_passes(name):
    question, *edits = RIGHT[name]
    result = mark(question, edited(*edits))
    assert result.passed, result.messages


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solution_fails_with_its_true_cause_or_none(name):
    question, cause_id, *edits = WRONG[name]
    result = mark(question, edited(*edits))
    causes = {criterion.cause for criterion in result.criteria if criterion.cause}
    assert not result.passed
    assert causes == ({cause_id} if cause_id else set()), result.messages


def test_the_tested_causes_are_those_of_the_table():
    tested = {cause_id for _, cause_id, *_ in WRONG.values() if cause_id}
    assert tested == set(SENTENCES)


def test_a_cause_is_found_in_a_child_and_names_no_line():
    [result] = Grader(SUITE).grade(submission(edited(*WRONG["a sum"][2:])), ["b2"]).marks
    assert result.cause == "factors-added-to-one"
    assert ", line " not in "".join(result.messages)


@pytest.mark.parametrize(("error", "most_digits"), [(0.0123456789, 4), (1.23456789e-8, 8)])
def test_a_report_has_four_digits_unless_more_are_needed(error, most_digits):
    result = mark("b2", edited("(row, p)", f"(row, p + {error})"))
    numbers = re.search(r"holds (\S+), and should hold (\S+)\.", result.messages[0]).groups()
    assert numbers[0] != numbers[1]
    assert all(number == f"{float(number):.{most_digits}g}" for number in numbers)


def scores(files, names=NAMES):
    return [mark.score for mark in Grader(SUITE).grade(submission(files), names).marks]


def test_the_default_assignment_has_none_of_them():
    settings = Suite.load().settings
    assert sum(setting.points for setting in settings.values()) == 25
    assert not settings.keys() & NAMES


def test_the_references_pass():
    assert Grader(SUITE).grade(Submission.default(), NAMES).score == 9


def test_another_suite_has_other_cases():
    files = edited(*WRONG["a sum"][2:])
    assert mark("b2", files, seed=1).messages == mark("b2", files, seed=1).messages
    assert mark("b2", files, seed=1).messages != mark("b2", files, seed=2).messages


@pytest.mark.parametrize(
    ("name", "module", "call"),
    [
        ("b1", "ghostbusters.bayes.hunt_net", "constructBayesNet(*given)"),
        ("b2", "ghostbusters.bayes", "joinFactorsByVariable(*given, given[0][0].variables()[0])"),
        (
            "b2",
            "autograder.packs.bayes.query_driver",
            "sum_of_products(*given, given[0][0].domains)",
        ),
        ("b3", "ghostbusters.bayes", "eliminate(*given)"),
        ("b4", "ghostbusters.bayes", "inferenceByVariableElimination(*given)"),
    ],
)
def test_no_answer_can_be_borrowed(name, module, call):
    function = SUITE.questions[name].class_name
    code = f"import {module} as lender\ndef {function}(*given):\n    return lender.{call}"
    [result] = Grader(SUITE).grade(submission({"mine.py": code}), [name]).marks
    assert result.score == 0
    assert "earns nothing" in result.mishap or "No module named" in result.mishap


def test_check_takes_a_function_and_puts_everything_back():
    names = {"eliminate": (unwritten := lambda *given: None)}
    exec(PLAIN["variable_elimination.py"].replace("bayes.eliminate", "eliminate"), names)
    assert grade_object("b4", names["inferenceByVariableElimination"]).passed
    assert names["eliminate"] is unwritten
    assert bayes.eliminate is factor_operations.eliminate


def berkeleys(*edits):
    """The same answers, in the files and with the imports of Berkeley's assignment."""
    net, operations, query = (text.split("\n", 1)[1] for text in edited(*edits).values())
    net = net.replace("gameState.layout", "gameState.getWalls()").replace("n constr", "n bn.constr")
    query = re.sub(r" +order = .*", "    order = sorted(hidden) if order is None else order", query)
    query = query.replace("hidden", "net.variablesSet() - {*query, *evidence}")
    query = query.replace(
        "    tables = net",
        "    joinFactorsByVariable = joinFactorsByVariableWithCallTracking([])\n"
        "    eliminate = eliminateWithCallTracking([])\n    tables = net",
    )
    imports = (
        "from symbol import never_used\nimport hunters, bayesNet as bn\n"
        "from bayesNet import normalize\nfrom factorOperations import joinFactors, "
        "eliminateWithCallTracking, joinFactorsByVariableWithCallTracking\n"
    )
    return {
        "factorOperations.py": f"from bayesNet import Factor\n{operations}",
        "inference.py": imports + net + query.replace("bayes.", ""),
    }


def test_berkeleys_files_are_graded_and_b4_stands_alone():
    assert scores(berkeleys()) == [2, 3, 2, 2]
    assert scores(berkeleys("p = 1.0", "p = = 1.0")) == [2, 0, 0, 2]
    assert scores(berkeleys(*WRONG["sorted"][2:]), ["b4"]) == [0]


def test_an_empty_order_is_only_a_note_for_berkeleys_files():
    needs_an_elimination = "    return bayes.n", "    print(joined)\n    return bayes.n"
    assert not mark("b4", edited(*needs_an_elimination)).passed
    [result] = Grader(SUITE).grade(submission(berkeleys(*needs_an_elimination)), ["b4"]).marks
    assert result.passed
    assert "note" in [criterion.verdict for criterion in result.criteria]


def test_berkeleys_names_for_the_parameters_work():
    files = berkeleys(
        *("(list(domains), edges, domains)", "(list(domains), edges, variableDomainsDict=domains)"),
        *("(row, p)", "(assignmentDict=row, probability=p)"),
        *(
            "kept, factor.conditionedVariables(), ",
            "kept, factor.conditionedVariables(), inputVariableDomainsDict=",
        ),
        *("WithEvidence(evidence)", "WithEvidence(evidenceDict=evidence)"),
    )
    assert scores(files) == [2, 3, 2, 2]


def test_b4_is_what_berkeleys_course_would_call():
    files, name = berkeleys(), "inferenceByVariableElimination"
    files["inference.py"] = files["inference.py"].replace(name, "query") + (
        f"def {name}WithCallTracking(calls=None):\n    return query\n"
        f"{name} = {name}WithCallTracking"
    )
    assert scores(files, ["b4"]) == [2]


def test_rows_can_be_matched_by_comparing_their_items():
    matching = (
        "    for row in out.getAllPossibleAssignmentDicts():\n"
        "        terms = [x for x in factor.assignments() if row.items() <= x.items()]\n"
        "        out.setProbability(row, sum(map(factor.getProbability, terms)))\n"
        "    return out"
    )
    assert scores(berkeleys("    return out", matching), ["b3"]) == [2]
