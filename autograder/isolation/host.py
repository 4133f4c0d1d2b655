"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.run.host import Host, Request

__all__ = ["Host", "Request"]
