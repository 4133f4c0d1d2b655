"""The autograder for Gradescope.

Start with `upload.py`, which builds the zip on the instructor's machine. On Gradescope,
`scripts/setup.sh` prepares the image, and `scripts/run_autograder` starts `running.py` for each
submission.
"""
