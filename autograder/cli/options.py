"""The flags that the grading commands have in common."""

from argparse import Namespace
from functools import reduce
from pathlib import Path

from autograder.grader.grading import Grader
from autograder.run.process import Limits
from autograder.questions import GROUPS
from autograder.grader.suite import PUBLIC, Suite
from ghostbusters.cli.shell import Parser, one_of, real_number


def add_suite(parser: Parser) -> None:
    """`--suite` and `--with`."""
    parser.add_argument(
        "--suite", type=Path, default=PUBLIC, metavar="DIR", help="grade with this suite"
    )
    add_groups(parser)


def add_groups(parser: Parser) -> None:
    """`--with`."""
    parser.add_argument(
        "--with",
        dest="groups",
        type=one_of(GROUPS),
        action="append",
        default=[],
        metavar="GROUP",
        help=f"add optional questions: {', '.join(GROUPS)}",
    )


def add_timeout(parser: Parser, most: float = 86_400) -> None:
    """`--timeout`."""
    parser.add_argument(
        "--timeout",
        type=real_number(0.1, most),
        default=Limits.seconds,
        metavar="SECONDS",
        help=f"the time limit for one question (default {Limits.seconds})",
    )


def load_suite(options: Namespace) -> Suite:
    """The suite that those flags describe."""
    return reduce(Suite.including, options.groups, Suite.load(options.suite))


def make_grader(options: Namespace) -> Grader:
    """The grader that those flags describe."""
    return Grader(load_suite(options), Limits(seconds=options.timeout))
