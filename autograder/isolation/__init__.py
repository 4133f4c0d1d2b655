"""Where student code runs: in a child process with limits, or in this process.

A `Runner` takes requests and gives replies, both plain JSON, and behind each is a `Host`.
`process` is the grader's side of a child, and `child` the other. A child contains accidents.
It is not a security sandbox.
"""
