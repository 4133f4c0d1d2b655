"""Drivers run beside the student's code. They make the calls, and judge nothing.

Each function here is a request that a question can make: see `isolation.host`.
"""
