"""Grading files that were written for UC Berkeley's assignment: inference.py and bustersAgents.py.

The student's methods run unchanged, on our models. In this package, "the handout" is Berkeley's,
the early editions are those up to 2014, and the later ones are those from 2018. "A start", "an
observe" and "an elapse" are calls of a filter's three methods, whatever an edition names them.

Read the modules in this order:

- `recognition` decides which edition the files are for, from their `outline`.
- `editions` holds each edition's rules, and `base_edition` loads the student's classes.
- `adapters`, `agent` and `bayes` give the student's code the interface that our drivers call.
- `particles` finds a filter's particles, and `transitions` tells a filter how ghosts move.
- `helper_checks` tests the student's own `normalize`, `sample` and `getObservationProb`.
- `util` and `stand_ins` replace the course's modules that the files import.
- `python2` runs files that were written for Python 2.
"""
