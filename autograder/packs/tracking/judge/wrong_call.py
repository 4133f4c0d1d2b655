"""What the judge keeps of a filter's wrong call, for whoever explains it afterwards."""

from dataclasses import dataclass

from autograder.core.failure import Failure
from autograder.packs.tracking.judge.laws import Measure, World
from autograder.packs.tracking.judge.runs import Run
from autograder.packs.tracking.scenes import Call


@dataclass(frozen=True)
class WrongCall:
    """One call, with the filter's state before and after it."""

    criterion: str
    world: World
    call: Call
    index: int
    """The call's place in its scene."""
    repeat: int
    before: Measure
    after: Measure | None
    """The student's belief, or their particles counted. None if the call gave no result."""
    about: str = ""
    """What is wrong with particles: their "count", one call's "spread", or a "sum" over calls."""


class Fault(Exception):
    """A failure, with its wrong call and the run in which that was made."""

    def __init__(self, failure: Failure, wrong_call: WrongCall, run: Run, filter_: int) -> None:
        self.failure, self.wrong_call, self.run = failure, wrong_call, run
        self.criterion = wrong_call.criterion
        self.step = wrong_call.index * run.filters + filter_
