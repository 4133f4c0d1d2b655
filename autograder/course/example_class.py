"""A small made-up class, on which an instructor can try every step of docs/instructors.md.

The class has answered q1 to q3. Its work comes as Canvas would give it: a zip of submissions, and
an export of the gradebook. Most submissions are the handout's files with one set of answers filled
in, and with at most one mistake.
"""

import re
from dataclasses import dataclass, replace
from itertools import count

from autograder.course.handouts.cutting import cut_answers, placeholder, read_reference
from autograder.course.handouts.notebook_cells import make_notebook
from autograder.course.handouts.plan import HandoutPlan
from autograder.course.handouts.writing import zip_bytes
from autograder.course.sheets.spreadsheet import csv_bytes, format_score
from autograder.grader.assignment import Assignment, main_assignment
from autograder.run.file_kinds import HANDOUT_NOTEBOOK

_RIGHT_ANSWERS = {
    "q1": """
        pacman = gameState.getPacmanPosition()
        jail = self.getJailPosition()
        if observation is None:
            self.beliefs = DiscreteDistribution({jail: 1.0})
            return
        for cell in self.allPositions:
            self.beliefs[cell] *= self.getObservationProb(observation, pacman, cell, jail)
        self.beliefs.normalize()
    """,
    "q2": """
        moved = DiscreteDistribution()
        for old in self.allPositions:
            for new, chance in self.getPositionDistribution(gameState, old).items():
                moved[new] += chance * self.beliefs[old]
        self.beliefs = moved
    """,
    "q3": """
        def distance(a, b):
            return self.distancer.getDistance(a, b)

        pacman = gameState.getPacmanPosition()
        peaks = []
        for belief, is_living in zip(self.ghostBeliefs, gameState.getLivingGhosts()[1:]):
            if is_living:
                peaks.append((distance(pacman, belief.argMax()), belief.argMax()))
        target = min(peaks)[1]
        moves = []
        for action in gameState.getLegalPacmanActions():
            moves.append((distance(Actions.getSuccessor(pacman, action), target), action))
        return min(moves)[1]
    """,
}

Mistake = tuple[str, str]
"""A piece of the right answers, and what a student wrote in its place."""

_FORGETS_THE_PRIOR = ("[cell] *= self", "[cell] = self")
_OVERWRITES_THE_SUM = ("moved[new] +=", "moved[new] =")
_IGNORES_WALLS = ("self.distancer.getDistance(a, b)", "abs(a[0] - b[0]) + abs(a[1] - b[1])")


@dataclass(frozen=True)
class _Student:
    surname: str
    id: int
    hands_in: str = "files"
    """One of "files", "zip", "notebook" and "nothing"."""
    mistake: Mistake | None = None
    is_late: bool = False
    copies_the_reference: bool = False


_STUDENTS = (
    _Student("Alpha", 101),
    _Student("Bravo", 102, mistake=_FORGETS_THE_PRIOR),
    _Student("Charlie", 103, "notebook", _FORGETS_THE_PRIOR),
    _Student("Delta", 104, "zip", _IGNORES_WALLS),
    _Student("Echo", 105, is_late=True),
    _Student("Foxtrot", 106, mistake=_OVERWRITES_THE_SUM),
    _Student("Golf", 107, copies_the_reference=True),
    _Student("Hotel", 108, "nothing"),
)

_ADJUSTMENTS = """\
student,question,points,reason
104,q3,2,Appeal upheld: only the distance is wrong
105,days late,1,From SpeedGrader
"""


def example_files() -> dict[str, bytes]:
    """Return the download, the gradebook export and the adjustments, by their file names."""
    everything = main_assignment()
    settings = {name: everything.settings[name] for name in _RIGHT_ANSWERS}
    assignment = replace(everything, settings=settings)
    return {
        "submissions.zip": _download(assignment),
        "export.csv": _gradebook_export(assignment),
        "adjustments.csv": _ADJUSTMENTS.encode(),
    }


def _download(assignment: Assignment) -> bytes:
    """Return a zip of everybody's uploads, under the names that Canvas gives them."""
    upload_ids = count(9001)
    files = {}
    for student in _STUDENTS:
        late = "_LATE" if student.is_late else ""
        prefix = f"{student.surname.lower()}student{late}_{student.id}"
        for name, content in _uploads(student, assignment).items():
            files[f"{prefix}_{next(upload_ids)}_{name}"] = content
    return zip_bytes(files)


def _gradebook_export(assignment: Assignment) -> bytes:
    rows = [
        ["Student", "ID", "Section", "Ghostbusters (77)"],
        ["    Points Possible", "", "", format_score(assignment.points)],
        *([f"{student.surname}, Student", str(student.id), "A", ""] for student in _STUDENTS),
    ]
    return csv_bytes(rows, byte_order_mark=False)


def _uploads(student: _Student, assignment: Assignment) -> dict[str, bytes]:
    """Return the files that a student hands in, by their names."""
    if student.hands_in == "nothing":
        return {}
    sources = _answer_files(student, assignment)
    if student.hands_in == "notebook":
        return {HANDOUT_NOTEBOOK: make_notebook(HandoutPlan.of(assignment), sources).encode()}
    files = {name: source.encode() for name, source in sources.items()}
    return {"homework.zip": zip_bytes(files)} if student.hands_in == "zip" else files


def _answer_files(student: _Student, assignment: Assignment) -> dict[str, str]:
    """Return the handout's answer files as this student has filled them in."""
    copied = list(assignment.questions) if student.copies_the_reference else []
    sources: dict[str, str] = {}
    for name, question in assignment.questions.items():
        if question.answer_file not in sources:
            reference = read_reference(assignment.reference(question), [name])
            sources[question.answer_file] = cut_answers(reference, given=copied)
        answer = _RIGHT_ANSWERS[name]
        if student.mistake:
            answer = answer.replace(*student.mistake)
        # The blank is a comment, and then the placeholder.
        blank = rf"\n *#.*\n *{re.escape(placeholder(name))}"
        sources[question.answer_file] = re.sub(
            blank, answer.rstrip(), sources[question.answer_file]
        )
    return sources
