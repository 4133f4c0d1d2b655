"""The seven questions and their criteria. The text that students read is in questions.md."""

from pathlib import Path

from autograder.core.exam import Criterion, Exam
from autograder.core.failure import Cause, Failure
from autograder.core.question import Question, sections
from autograder.packs.tracking.judge.agent_check import check_agent
from autograder.packs.tracking.judge.filter_check import check_filter

_TEXTS = sections(Path(__file__).with_suffix(".md"))
_FILTER_DRIVER = "autograder.packs.tracking.drivers.filters"

# In these requirements, "it" is the method that the question asks for.
_TURNS = Criterion("turns", "observe can go on from what it leaves")
_RESTART = Criterion("restart", "it starts again when every weight is 0")
_JOINT_RESTART = Criterion(
    "restart", "it starts again when every weight is 0, with any captured ghost in its jail"
)
_BELIEF = Criterion("belief", "the belief is each state's share of the particles", given=True)


# The explainers are imported only when they are needed, so a right answer does not wait for them.
def _explain_filter(failure: Failure, exam: Exam) -> Cause | None:
    from autograder.packs.tracking.explain.choose_cause import explain_filter

    return explain_filter(failure, exam)


def _explain_agent(failure: Failure, exam: Exam) -> Cause | None:
    from autograder.packs.tracking.explain.choose_cause import explain_agent

    return explain_agent(failure, exam)


# Each question starts with its name, its title, its points and the class that the student writes.
QUESTIONS = [
    Question(
        "q1",
        "exact observe",
        3,
        "ExactInference",
        criteria=(
            Criterion("start", "every legal position is equally likely", given=True),
            Criterion("weigh", "a reading gives prior × likelihood, normalized"),
            Criterion("capture", "a reading of None puts all belief in the jail"),
        ),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.exact",
        text=_TEXTS["q1"],
    ),
    Question(
        "q2",
        "exact elapse",
        4,
        "ExactInference",
        criteria=(Criterion("move", "belief flows from each cell to its successors"), _TURNS),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.exact",
        text=_TEXTS["q2"],
        needs=("q1",),
    ),
    Question(
        "q3",
        "greedy agent",
        3,
        "GreedyBustersAgent",
        criteria=(
            Criterion("step", "it takes a shortest way to a ghost whose cell is known"),
            Criterion("target", "it heads for the nearest of the likeliest cells"),
            Criterion("capture", "it ignores captured ghosts"),
            Criterion("games", "it does so through whole games, and wins them"),
        ),
        examine=check_agent,
        explain=_explain_agent,
        driver="autograder.packs.tracking.drivers.agents",
        answer="ghostbusters.agents.greedy",
        text=_TEXTS["q3"],
        needs=("q1", "q2"),
    ),
    Question(
        "q4",
        "particle start and observe",
        3,
        "ParticleFilter",
        criteria=(
            Criterion("start", "numParticles particles are spread evenly"),
            Criterion("weigh", "new particles are drawn in proportion to their weights"),
            Criterion("capture", "a reading of None sends them to the jail"),
            _RESTART,
            _BELIEF,
        ),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.particle",
        text=_TEXTS["q4"],
    ),
    Question(
        "q5",
        "particle elapse",
        4,
        "ParticleFilter",
        criteria=(Criterion("move", "each particle makes a move of its own"), _TURNS),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.particle",
        text=_TEXTS["q5"],
        needs=("q3", "q4"),
    ),
    Question(
        "q6",
        "joint start and observe",
        4,
        "JointParticleFilter",
        criteria=(
            Criterion("start", "every tuple of legal positions is equally likely"),
            Criterion("weigh", "weights multiply over the ghosts, and new particles follow them"),
            Criterion(
                "capture", "a ghost that reads None ends in its jail, and the others are weighed"
            ),
            _JOINT_RESTART,
            _BELIEF,
        ),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.joint",
        text=_TEXTS["q6"],
    ),
    Question(
        "q7",
        "joint elapse",
        4,
        "JointParticleFilter",
        criteria=(Criterion("move", "in each particle, every ghost makes its move"), _TURNS),
        examine=check_filter,
        explain=_explain_filter,
        driver=_FILTER_DRIVER,
        answer="ghostbusters.inference.joint",
        text=_TEXTS["q7"],
        needs=("q3", "q6"),
    ),
]
