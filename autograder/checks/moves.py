"""Keeps the imports of programs that were written for an earlier release working."""

from autograder.packs.tracking.judge.agent_check import MAX_TURNS, Answer, check_agent
from autograder.packs.tracking.judge.greedy_rule import GreedyRule as Referee
from autograder.packs.tracking.judge.greedy_rule import Metric

__all__ = ["MAX_TURNS", "Answer", "Metric", "Referee", "check_agent"]
