"""The command line of `python -m ghostbusters`.

Start with `main`, which chooses a command, and then `play`, the default command. The other commands
are `replay`, `lesson`, `compare` and `lab`, whose examples are in `lab_lectures` and `lab_robot`.

The commands share four modules:

- `shell` has the argument parser and the handling of errors. The grader's commands use it too.
- `options` defines the flags that several commands have.
- `players` turns those flags into filters and agents, which may be a student's.
- `viewer` draws games while they run, and prints their results.
"""
