"""The entry point of `python -m ghostbusters`."""

import os
import sys

if __name__ == "__main__":
    if not __package__:  # Started by its path, as in `python ghostbusters`.
        sys.path[0] = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    from ghostbusters.cli.main import main

    raise SystemExit(main())
