# TEMPORARY
from autograder.grader.suite import PACKS, load_assignment, parse_plain_toml, settings_document

__all__ = ["PACKS", "load_assignment", "parse_plain_toml", "settings_document"]
