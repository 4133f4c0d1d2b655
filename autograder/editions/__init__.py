"""Other versions of the assignment, whose files are graded by their own handouts' rules.

Start with `choice`, which decides which edition a submission was written for. `tracking_rules`
lists the rules in which editions differ. `berkeley` adapts the files of UC Berkeley's editions.
Handouts leave that folder out, so nothing but `choice` may import it.
"""
