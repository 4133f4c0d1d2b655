"""Checks that run before anything else is imported. Importing this module runs them.

Python 2.7 must be able to parse this file and both packages' `__init__.py`, or it could not print
the message below. So these files are ASCII, with no annotations and no f-strings.
"""

import os
import sys

if sys.version_info[:2] < (3, 10):  # noqa: UP036
    sys.stderr.write(
        "Ghostbusters needs Python 3.10 or later, and this is Python "
        + sys.version.split()[0]
        + ".\n"
    )
    raise SystemExit(2)


def _protect_standard_modules():  # type: () -> None
    """Move the project's folder behind the standard library in `sys.path`, if it hides a module.

    In a handout, a student's own random.py would be beside the packages, and they would import it
    instead of the standard module. The folder stays ahead of installed packages.
    """
    root = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    # In a zip, or installed in site-packages, the project has no student's files beside it.
    if not os.path.isdir(root) or root.endswith("-packages"):
        return
    ours = [entry for entry in sys.path if os.path.realpath(entry) == root]
    names = [os.path.splitext(name)[0] for name in os.listdir(root)] if ours else []
    if sys.stdlib_module_names.isdisjoint(names):
        return
    others = [entry for entry in sys.path if entry not in ours]
    installed = [entry for entry in others if str(entry).endswith("-packages")]
    standard = [entry for entry in others if entry not in installed]
    sys.path[:] = standard + ours + installed


_protect_standard_modules()
