"""An adapter for files written for UC Berkeley's assignment: inference.py and bustersAgents.py.

The student's methods run unmodified, on our models, with stand-ins for the modules they import.
"""
