"""The driver for a plain function, whose arguments and result are numbers, text and lists."""

import json
import reprlib
from collections.abc import Iterator
from typing import Any


def call(host: Any, arguments: list[object]) -> Iterator[object]:
    """Yield what the function returns. Whatever JSON cannot hold becomes its `repr`."""
    host.seeding.begin(repr(arguments))
    yield json.loads(json.dumps(host.code(*arguments), default=reprlib.repr, skipkeys=True))
