"""Finding out why a tracking answer failed, once its marks are final.

A cause is named only with proof, because no cause is much better than a false one. There are two
kinds of proof: a known mistake reproduces the student's numbers on the failing call and on probes,
or the failing call is seen doing something that is never harmless. A line is named only if it was
seen doing the wrong thing. The student's code is always run as it was written.

Start with `choose_cause`, which tries the proofs in order. The other modules are:

- `probes` makes the failing call again, and makes new calls on inputs of our own choice.
- `recorded_calls` defines `RecordedCall`, which describes one such call.
- `known_mistakes` has the models of common mistakes, and `reproduction` tests them.
- `observations` has the mistakes that can be seen in the failing call itself.
- `agent_mistakes` tests wrong strategies against an agent's moves.

To add a cause:

1. Add a wrong solution to `WRONG` in tests/autograder/catalogue/wrong.py. An entry holds the
   question, the new cause's id, and an edit to the solution in catalogue/plain/ as old and new
   text. For example:

       "exact: cubes": ("q1", "reading-counted-thrice", BAYES, f"likelihood**2 * {BAYES}"),

2. Run its test. It should fail, because the solution does not get that cause yet:

       python -m pytest tests/autograder/packs/tracking/test_catalogue.py -k "cubes"

3. Add the id and a sentence for the student to `SENTENCES` in autograder/packs/tracking/causes.py:

       "reading-counted-thrice": "Your result counts the reading three times.",

4. Add the proof. If you can compute the result that the mistake gives, add a `KnownMistake` to the
   table for its method in known_mistakes.py. Here that is `OBSERVE_MISTAKES`:

       KnownMistake(
           "reading-counted-thrice",
           lambda call: weighted(call.prior, lambda state: call.likelihood(state) ** 3),
       ),

   Otherwise, write a function in observations.py that returns `cause("your-id")` when it sees the
   mistake in a `RecordedCall`, and add it to one of the lists at the end of that file.

5. Run the test again, and then the whole file without `-k`. That takes a few minutes, and shows
   that no other wrong solution is now given your cause.

A cause that is read from an exception goes into ghostbusters/submission/error_causes.py instead,
with an example in tests/submission/test_error_causes.py.
"""
