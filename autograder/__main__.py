"""The module that `python -m autograder` runs."""

import os
import sys

if __name__ == "__main__":
    if not __package__:  # It was started by its path, as in `python autograder`.
        sys.path[0] = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    from autograder.cli.main import main

    raise SystemExit(main())
