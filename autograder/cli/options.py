"""The flags that the grading commands have in common."""

from argparse import Namespace
from pathlib import Path

from autograder.grading import Grader
from autograder.isolation.process import Limits
from autograder.suite import PUBLIC, Suite
from ghostbusters.cli.shell import Parser, real_number


def add_suite(parser: Parser) -> None:
    """`--suite`."""
    parser.add_argument(
        "--suite", type=Path, default=PUBLIC, metavar="DIR", help="grade with this suite"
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


def make_grader(options: Namespace) -> Grader:
    """The grader that those flags describe."""
    return Grader(Suite.load(options.suite), Limits(seconds=options.timeout))
