"""Finding a student's code and running it, either in a child process with limits or in this one.

Reading a submission runs none of its code. Start with `submission`, which decides which file holds
each answer. It builds on `collect` (gathering the files), `tree` (folders and zips), `file_kinds`
and `blanks`.

Running it starts in `host`. A `Host` loads one answer through an `edition`, and answers requests
about it in JSON, with the help of `prints` and `seeding`. For grading, the host lives in a child
process: `process` is the grader's side, `child` is the child's side, and `guards` restricts the
child. The child contains accidents, but it is not a security sandbox (see docs/isolation.md).

The `notebooks` package is imported only for a submission that has a notebook or an exported one.
"""
