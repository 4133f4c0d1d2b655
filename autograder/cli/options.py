"""The flags that the grading commands have in common."""

from argparse import Namespace
from pathlib import Path

from autograder.grader.pack import MAIN, our_names
from autograder.grader.suite import PUBLIC, Suite
from autograder.run.process import Limits
from ghostbusters.cli.shell import Parser, real_number


def add_suite(parser: Parser) -> None:
    """Add the flags `--suite`, `--with` and `--variant` to a parser."""
    parser.add_argument("--suite", type=Path, default=PUBLIC, metavar="DIR", help="use this suite")
    add_packs(parser)


def add_packs(parser: Parser) -> None:
    """Add the flags `--with` and `--variant` to a parser."""
    choices = [*(name for name in our_names() if name != MAIN), "a folder of your own"]
    parser.add_argument(
        "--with",
        dest="packs",
        action="append",
        default=[],
        metavar="PACK",
        help=f"add more questions: {', '.join(choices)}",
    )
    parser.add_argument(
        "--variant", metavar="NAME", help="any name, which gives m1 and m2 their sensor and ghost"
    )


def add_timeout(parser: Parser, most: float = 86_400) -> None:
    """Add the flag `--timeout` to a parser. It accepts up to `most` seconds."""
    parser.add_argument(
        "--timeout",
        type=real_number(0.1, most),
        default=Limits.seconds,
        metavar="SECONDS",
        help=f"the time limit for one question (default {Limits.seconds})",
    )


def load_suite(options: Namespace) -> Suite:
    """Return the suite that the flags of `add_suite` describe."""
    return Suite.load(options.suite, options.packs, options.variant)
