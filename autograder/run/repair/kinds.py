"""The kinds of mistake that one small edit can mend, in the order in which they are tried.

Where several edits would do, the earlier kind is the plainer account.
"""

from enum import Enum

from autograder.core.failure import Cause


class Kind(Enum):
    """Each sentence says what to change, and not what to change it to."""

    ASSIGNED_NOT_ADDED = "A line replaces a value that it should add to: use += there."
    ASSIGNED_NOT_MULTIPLIED = "A line replaces a value that it should multiply: use *= there."
    OLD_VALUE_LOST = "A line replaces a collection that it should add to."
    OLD_VALUE_KEPT = "A line builds on an old value that it should replace."
    CHANGED_WHILE_LOOPED = "You change a collection while a loop is running over it."
    NONE_STORED = "A line stores the result of a call that works in place. Make only the call."
    RESULT_DROPPED = "A call returns a new value, and your code does not keep it."
    BEST_NOT_UPDATED = "A test compares with the best value so far, and nothing updates that value."
    NOT_CALLED = "A method is named, and not called."
    WRONG_CONTAINER = "A value is of the wrong kind for its use, and needs converting first."
    NEEDLESS_CALL = "A value is passed through a call that spoils it."
    EXTRA_TERM = "A calculation has a term, a factor or a power that does not belong in it."
    WRONG_OPERATOR = "A line combines its values with the wrong operator."
    WRONG_FUNCTION = "A line uses the wrong one of two functions or attributes that are alike."
    LOOP_LEFT_EARLY = "A loop is left early, where only one of its rounds should be skipped."
    NEEDLESS_TEST = "A test makes your code skip a step in cases that need that step too."
    WRONG_TEST = "A test sends some cases the wrong way. Think about which should pass it."
    ITEMS_LEFT_OUT = "A slice or a range leaves out items that are needed."
    WRONG_NUMBER = "A line has the wrong number in it."
    BELONGS_AFTER_LOOP = "A step is inside a loop, and should come once, after it."
    BELONGS_IN_LOOP = "A step is outside a loop, and is needed in each of its rounds."
    BELONGS_BEFORE_LOOP = "A step is repeated in each round of a loop, and belongs before it."
    BELONGS_AFTER_BRANCH = "A step is taken in only one branch of a test, and the other needs it."
    BELONGS_IN_BRANCH = "A step is taken whatever a test says, and belongs in one of its branches."
    FALLS_THROUGH = "After a special case, your code goes on with the steps for the usual one."
    NOT_A_COPY = "A line gives an object a second name, where a copy of it is needed."
    NOT_EMPTY = "A result starts out with old contents in it, and should start empty."
    EXTRA_STEP = "A step spoils the result, and is not needed."
    FACTOR_MISSING = "A calculation leaves out a factor that you have at hand."
    ASSIGNED_WITHOUT_FACTOR = (
        "A line replaces a value that it should add to, with +=, and also leaves out a factor."
    )
    SWAPPED = "Two values are in each other's places."
    FIXED_INDEX = "A line has one fixed number, where it needs one that varies."
    WRONG_VARIABLE = "A line uses the wrong variable."
    OFF_BY_ONE = "An index or a bound is off by one."
    STEPS_OUT_OF_ORDER = "Two steps come in the wrong order."

    @property
    def cause(self) -> Cause:
        """Its id is its name, such as "wrong-operator"."""
        return Cause(self.name.lower().replace("_", "-"), self.value)
