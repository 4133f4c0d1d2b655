"""Measuring approximate filters against exact ones, for `compare` and for the benchmarks.

Start with `Contest` in `convergence`. `exact_joint` has the exact filter for ghosts that react to
each other. That filter gives answers away, so handouts leave this package out.
"""
