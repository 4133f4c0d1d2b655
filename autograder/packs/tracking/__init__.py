"""The main assignment: exact inference, the greedy agent and two particle filters.

Start with `questions.py`, which lists the seven questions and their criteria.

- `scenes.py` defines the test cases, `authoring/` generates them from a seed, and
  `scene_files.py` stores them in a suite.
- `drivers/` runs beside the student's code. It makes the calls and reports their results.
- `judge/` decides from those results whether each criterion is met.
- `explain/` looks for the cause of a failure once the marks are final, and `causes.py` is the
  table of all causes. `strategies.py` models the common mistakes of an agent.
- `story.py` holds the pictures of a failure.
"""
