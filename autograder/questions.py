"""The seven questions of the assignment."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Question:
    """One part of one class. Its marks are all or nothing."""

    name: str
    title: str
    points: int
    class_name: str
    partner: str | None = None
    """For an elapse question: the question that answers for `observe` in the same class."""

    @property
    def has_particles(self) -> bool:
        """Whether its class keeps `self.particles`."""
        return self.class_name.endswith("ParticleFilter")

    @property
    def is_joint(self) -> bool:
        """Whether one filter tracks all the ghosts."""
        return self.class_name == "JointParticleFilter"


QUESTIONS = {
    question.name: question
    for question in (
        Question("q1", "exact observe", 3, "ExactInference"),
        Question("q2", "exact elapse", 4, "ExactInference", partner="q1"),
        Question("q3", "greedy agent", 3, "GreedyBustersAgent"),
        Question("q4", "particle start and observe", 3, "ParticleFilter"),
        Question("q5", "particle elapse", 4, "ParticleFilter", partner="q4"),
        Question("q6", "joint start and observe", 4, "JointParticleFilter"),
        Question("q7", "joint elapse", 4, "JointParticleFilter", partner="q6"),
    )
}
