"""Finding out why a tracking answer failed, once its marks are final.

A cause is named only with proof, because no cause is much better than a false one. There are two
kinds of proof: a known mistake reproduces the student's numbers on the failing call and on probes,
or the failing call is seen doing something that is never harmless. A line is named only if it was
seen doing the wrong thing. The student's code is always run as it was written.

Start with `choose_cause`, which tries the proofs in order. The other modules are:

- `probes` makes the failing call again, and makes new calls on inputs of our own choice.
- `recorded_calls` defines `RecordedCall`, which describes one such call.
- `known_mistakes` defines `KnownMistake`, the model of a common mistake. The tables of these are in
  `start_mistakes`, `observe_mistakes` and `elapse_mistakes`, and `reproduction` tests them.
- `observations` and `wrong_arguments` have the mistakes that can be seen in the failing call.
- `agent_mistakes` tests wrong strategies against an agent's moves.

"Adding a cause" in CONTRIBUTING.md gives the steps for a new one.
"""
