"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.grader.child_main import main
from autograder.run.child import Server
from autograder.run.host import Host, Request

__all__ = ["Host", "Request", "Server", "main"]
