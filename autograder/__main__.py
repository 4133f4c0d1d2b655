"""`python -m autograder`."""

import gc
import os
import sys

if __name__ == "__main__":
    gc.set_threshold(50000)  # Judging makes a great many small objects, and hardly any cycles.
    if not __package__:  # Started by its path, as in `python autograder`.
        sys.path[0] = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    from autograder.cli.main import main

    raise SystemExit(main())
