"""Finding a student's code, and running it: in a child process with limits, or in this process.

A runner takes requests and gives replies, both plain JSON, and behind each is a `Host`. `process`
is the grader's side of a child, and `child` the other. A child contains accidents. It is not a
security sandbox.
"""
