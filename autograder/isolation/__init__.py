"""Running student code in a child process, with limits on time, memory and output.

`process` is the grader's side. The rest runs in the child, which is sent inputs and answers
with lines of JSON. This contains accidents. It is not a security sandbox.
"""
