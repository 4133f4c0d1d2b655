"""The released location of `Submission`, which is defined by the package that grades."""

from ghostbusters.submission.loader import plug_in

if plug_in():
    Submission = plug_in().Submission
