"""An older name: `Submission` belongs to the package that loads submissions."""

from ghostbusters.submission.loader import plug_in

if plug_in():
    Submission = plug_in().Submission
