"""The assignment itself: exact inference, the greedy agent and two particle filters."""
