"""Making the random numbers in a student's code repeatable."""

import random
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from importlib import import_module
from typing import Any
from zlib import crc32

_NUMPY_IMPORT = re.compile(r"^[^#\n]*\b(import\b.*\bnumpy|from\s+numpy)\b", re.MULTILINE)


class Seeding(ExitStack):
    """A context in which every random generator is repeatable, yet different in each named run.

    An unseeded generator would give other marks on another day. A generator with a fixed seed
    would give the same draws in each repeat of a scene, which would look like bias. So every seed
    is mixed with the name of the current run, which a driver gives to `begin`. A run is, for
    example, one repeat of one scene.

    numpy's generators are included if numpy is already loaded, or if one of `sources` imports it.
    """

    def __init__(self, sources: Iterable[str] = ()) -> None:
        super().__init__()
        self._run_name = ""
        self._unseeded_generators = 0
        self._reseeders: list[Callable[[], object]] = []
        self._numpy_random: Any = None
        imports_numpy = any("numpy" in text and _NUMPY_IMPORT.search(text) for text in sources)
        if imports_numpy or "numpy" in sys.modules:
            with suppress(Exception):
                self._numpy_random = import_module("numpy.random")

    def __enter__(self) -> "Seeding":
        self._patch_random()
        if self._numpy_random:
            self._patch_numpy(self._numpy_random)
        self.begin("import")
        return self

    def begin(self, run: str) -> None:
        """Reseed the global generators for the run that has this name."""
        self._run_name = run
        self._unseeded_generators = 0
        for reseed in self._reseeders:
            reseed()

    def _patch_random(self) -> None:
        """Make every way of seeding the `random` module go through `_mixed_seed`."""
        plain_seed = random.Random.seed

        # The parameters have the names of those of `Random.seed`, where `a` is the seed.
        def seed(generator: random.Random, a: object = None, version: int = 2) -> None:
            plain_seed(generator, self._mixed_seed(a))

        self.callback(random.setstate, random.getstate())
        self._patch(random.Random, "seed", seed)
        # `random.seed` is a method of a hidden generator, and was bound before the patch above.
        self._patch(random, "seed", random._inst.seed)
        self._patch(random, "SystemRandom", random.Random)
        self._reseeders = [random.seed]

    def _patch_numpy(self, numpy_random: Any) -> None:
        self.callback(numpy_random.set_state, numpy_random.get_state())
        for name in "seed", "default_rng":
            self._patch(numpy_random, name, self._with_mixed_seed(getattr(numpy_random, name)))
        self._reseeders.append(numpy_random.seed)

    def _mixed_seed(self, seed: object) -> str:
        """Return a seed that depends on the student's seed and on the name of the run."""
        if seed is None:
            self._unseeded_generators += 1
            seed = f"unseeded {self._unseeded_generators}"
        return f"{self._run_name} {seed!r}"

    def _with_mixed_seed(self, function: Callable[[Any], object]) -> Callable[..., object]:
        """Return a version of one of numpy's seeding functions that mixes an integer seed."""

        def seeded(seed: object = None) -> object:
            if seed is None or isinstance(seed, int):
                seed = crc32(self._mixed_seed(seed).encode())
            return function(seed)

        return seeded

    def _patch(self, owner: object, name: str, value: object) -> None:
        """Set an attribute until this context ends."""
        self.callback(setattr, owner, name, getattr(owner, name))
        setattr(owner, name, value)
