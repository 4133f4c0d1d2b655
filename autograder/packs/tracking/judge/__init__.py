"""Decides whether a filter's or an agent's results are right. No other code decides a verdict.

For a filter, start with `filter_check.py`. It sends each scene to the student's code
(`filter_runs.py`) and gives the results to one of two judges:

- `exact_judge.py` compares each belief with the exact one.
- `particle_judge.py` compares particles with their expected distribution (`expectations.py`),
  using the checks in `particle_checks.py` and the statistical test in `bounds.py`.

`derived_scenes.py` and `large_start.py` add test cases that a suite does not store. `notes.py`
collects what is tolerated, and `failure_report.py` describes what is not. The probability
arithmetic that all of them share is in `distributions.py`.

For the greedy agent, start with `agent_check.py`. `greedy_rule.py` says which moves are right.
"""
