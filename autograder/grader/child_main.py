"""The entry point of a child process. It imports nothing that knows a right answer."""

import os

from autograder.editions.choice import edition_of
from autograder.run.child import Server


def main() -> None:
    """Answer the grader's requests, and then exit without waiting for the student's threads."""
    Server().serve(edition_of)
    os._exit(0)
