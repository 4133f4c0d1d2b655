"""The ideas with which every subject is graded. Nothing here knows about filters or mazes.

Read the modules in this order:

- `question`: a `Question`, which is what a pack defines.
- `student`: the `Student`, through which a question calls the student's code.
- `exam`: an `Exam`, which collects a verdict for each criterion of one question.
- `failure`: a `Failure`, which records what was observed to be wrong.
- `marks`: how the verdicts and the instructor's `Setting` become a `Mark`.
- `feedback`: how the failures and notes become the messages that a student reads.
- `rules`: the little that marks and messages need to know about an edition.
"""
