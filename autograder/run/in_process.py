"""The runner that needs no other process."""

import json
import sys
from contextlib import ExitStack
from typing import Any

from autograder.run.host import Host, Request


class InProcess(ExitStack):
    """A context that runs student code here, with no limits, and then puts all back as it was."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host = host

    def __enter__(self) -> "InProcess":
        self.callback(sys.meta_path.__setitem__, slice(None), list(sys.meta_path))
        self.enter_context(self._host.seeding)
        return self

    def ask(self, request: Request) -> dict[str, Any]:
        """Both pass through JSON, so that a question sees just what a child would send."""
        reply = self._host.answer(json.loads(json.dumps(request)))
        return dict(json.loads(json.dumps(reply)))
