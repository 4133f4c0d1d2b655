"""What a child process runs. It imports nothing that knows a right answer."""

import os

from autograder.editions.choice import edition_of
from autograder.run.child import Server


def main() -> None:
    """Serve, and then leave without waiting for any thread that the student started."""
    Server().serve(edition_of)
    os._exit(0)
