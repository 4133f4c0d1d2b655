"""Making student code's chance repeatable."""

import random
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from importlib import import_module
from typing import Any
from zlib import crc32

_NUMPY = re.compile(r"^[^#\n]*\b(import\b.*\bnumpy|from\s+numpy)\b", re.MULTILINE)


class Seeding(ExitStack):
    """A context in which every generator is repeatable, yet different in each run.

    An unseeded generator would give other marks on another day. One with a fixed seed would
    give the same draws in each repeat of a scene, which would look like bias. That goes for
    numpy's too, if it is loaded already or one of the `sources` imports it.
    """

    def __init__(self, sources: Iterable[str] = ()) -> None:
        super().__init__()
        self._run, self._unseeded = "", 0
        self._reseeders: list[Callable[[], object]] = []
        self._numpy: Any = None
        importers = (text for text in sources if "numpy" in text and _NUMPY.search(text))
        if "numpy" in sys.modules or any(importers):
            with suppress(Exception):
                self._numpy = import_module("numpy.random")

    def __enter__(self) -> "Seeding":
        plain_seed = random.Random.seed

        def seed(generator: random.Random, a: object = None, version: int = 2) -> None:
            plain_seed(generator, self._mixed(a))

        self.callback(random.setstate, random.getstate())
        self._replace(random.Random, "seed", seed)
        self._replace(random, "seed", random._inst.seed)
        self._replace(random, "SystemRandom", random.Random)
        self._reseeders = [random.seed]
        if numpy := self._numpy:
            self.callback(numpy.set_state, numpy.get_state())
            for name in "seed", "default_rng":
                self._replace(numpy, name, self._with_mixed_seed(getattr(numpy, name)))
            self._reseeders.append(numpy.seed)
        self.begin("import")
        return self

    def begin(self, run: str) -> None:
        """Begin the run that has this name."""
        self._run, self._unseeded = run, 0
        for reseed in self._reseeders:
            reseed()

    def _mixed(self, seed: object) -> str:
        if seed is None:
            self._unseeded += 1
            seed = f"unseeded {self._unseeded}"
        return f"{self._run} {seed!r}"

    def _with_mixed_seed(self, plain: Callable[[Any], object]) -> Callable[..., object]:
        def seeded(seed: object = None) -> object:
            is_plain = seed is None or isinstance(seed, int)
            return plain(crc32(self._mixed(seed).encode()) if is_plain else seed)

        return seeded

    def _replace(self, owner: object, name: str, value: object) -> None:
        self.callback(setattr, owner, name, getattr(owner, name))
        setattr(owner, name, value)
