"""What must hold before anything else is imported. Importing this module sees to it.

Python 2.7 must be able to read this file and both packages' `__init__.py`, to get the sentence
below. So they are in ASCII, with no annotations and no f-strings.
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

# In a handout, a student's random.py lies beside the packages, where it would take the standard
# module's place for them too. Then that folder moves behind the standard library.
_ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
_ENTRIES = [
    entry for entry in sys.path if os.path.realpath(entry) == _ROOT and os.path.isdir(_ROOT)
]
if (
    _ENTRIES
    and not _ROOT.endswith("-packages")
    and any(os.path.splitext(name)[0] in sys.stdlib_module_names for name in os.listdir(_ROOT))
):
    _OTHERS = [entry for entry in sys.path if entry not in _ENTRIES]
    _INSTALLED = [entry for entry in _OTHERS if str(entry).endswith("-packages")]
    sys.path[:] = [entry for entry in _OTHERS if entry not in _INSTALLED] + _ENTRIES + _INSTALLED
