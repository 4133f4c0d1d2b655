"""How many digits a report shows when it compares a student's number with the right one."""

USUAL_DIGITS = 4
_ALL_DIGITS = 17  # This many significant digits tell any two floats apart.


def digits_to_tell_apart(actual: float, expected: float) -> int:
    """Return four, or as many more significant digits as it takes to see that two numbers differ.

    >>> digits_to_tell_apart(0.25, 0.75), digits_to_tell_apart(0.123401, 0.123402)
    (4, 6)
    """
    for digits in range(USUAL_DIGITS, _ALL_DIGITS + 1):
        if f"{actual:.{digits}g}" != f"{expected:.{digits}g}":
            return digits
    return USUAL_DIGITS
