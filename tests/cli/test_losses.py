"""Saying when a filter loses a ghost or starts again, and replaying filters side by side."""

import json
from itertools import cycle

import pytest

from ghostbusters import (
    Game,
    GameState,
    JointParticleFilter,
    Layout,
    ParticleFilter,
    Tracker,
    replay,
)
from ghostbusters.agents.hunt import Frame
from ghostbusters.cli.main import main
from ghostbusters.display.board import Board, Panel
from ghostbusters.display.losses import Losses
from ghostbusters.display.style import Style
from ghostbusters.game.ghosts import make_ghosts
from tests.autograder import catalogue
from tests.lessons.solutions import classes_in
from tests.support import FIXTURES

HALL = Layout.parse(f"{'%' * 24}\n%P{' ' * 19}GG%\n{'%' * 24}")
NEAR, FAR = (3, 3), (21, 3)
GHOSTS = make_ghosts(["stationary"] * 2)
STUDENTS = classes_in(catalogue.right("by_likelihood"))
RECORDING = str(FIXTURES / "recording-v1.json")


def after_hearing(filters, particles, readings):
    tracker = Tracker(filters, skip="elapse")
    tracker.update(GameState(HALL, readings=(10, 10)))
    for module in filters:
        module.particles = [particles] * module.numParticles
    estimate = tracker.update(GameState(HALL, readings=readings, turn=1))
    return estimate.restarts, estimate.restarted


@pytest.mark.parametrize("kind", [ParticleFilter, STUDENTS("ParticleFilter")])
@pytest.mark.parametrize(
    ("readings", "restarted"), [((9, 2), ()), ((2, 10), (1,)), ((20, 20), (0, 1)), ((None, 2), ())]
)
def test_a_restart_is_a_reading_more_than_7_from_every_particle(kind, readings, restarted):
    found = after_hearing([kind(ghost, 30) for ghost in GHOSTS], NEAR, readings)
    assert found == (len(restarted), restarted)


@pytest.mark.parametrize(
    ("kind", "readings", "found"),
    [
        (JointParticleFilter, (2, 2), (0, ())),
        (JointParticleFilter, (2, 20), (1, (0, 1))),
        (JointParticleFilter, (None, 2), (0, ())),
        (JointParticleFilter, (None, 20), (1, (1,))),
        (
            STUDENTS("JointParticleFilter"),
            (None, 2),
            (1, (1,)),
        ),  # It restarts at a surprise capture.
    ],
)
def test_a_joint_filter_restarts_as_one(kind, readings, found):
    assert after_hearing([kind(GHOSTS, 30)], (NEAR, NEAR), readings) == found


class Scripted(ParticleFilter):
    """Its one particle is in each of these cells in turn."""

    script = (FAR, (20, 3), (20, 3), FAR, (20, 3))

    def elapseTime(self, gameState):
        pass

    def observe(self, observation, gameState):
        self.particles = [self.script[gameState.turn]]


def scripted_frames(start):
    game = Game(HALL, GHOSTS[:1], seed=1, starts=[start])
    for _ in range(4):
        game.play("Stop")
    return list(replay(game.recording(), Tracker([Scripted(GHOSTS[0], 100)])))


def test_losses_are_counted_and_said_at_their_turn():
    losses, said = Losses(), []
    for frame in scripted_frames(FAR):
        losses.add(frame)
        said.append("LOST: G1" in "".join(Board(Style(), "").draw(frame, losses=losses)))
    assert said == [False, True, True, False, True]
    assert (losses.losses, losses.lost_turns, losses.first_loss) == (2, 3, 1)
    assert "In 60% of turns" in losses.sentences()[0]


@pytest.mark.parametrize(("starts", "repeats"), [([NEAR], 2), ([NEAR, (4, 3)], 0)])
def test_restarts_on_the_same_cells_are_pointed_out(starts, repeats):
    cells = cycle(starts)

    class Even(ParticleFilter):
        def initializeUniformly(self, gameState):
            self.particles = [next(cells)]

    tracker, losses = Tracker([Even(GHOSTS[0], 1)], skip="elapse"), Losses()
    for turn in range(3):
        state = GameState(HALL, readings=(20,), turn=turn)
        losses.add(frame := Frame(state, tracker.update(state), (FAR,)))
    assert (losses.restarts, losses.repeats) == (3, repeats)
    drawn = "".join(Board(Style(), "").draw(frame, losses=losses))
    assert ("same 1 cell again" in drawn) == bool(repeats)
    assert "restarted 3 times" in drawn


def test_saying_so_shows_nothing_of_where_the_ghost_is():
    here = scripted_frames(FAR)[1]
    there = type(here)(here.state, here.estimate, ((19, 3),))
    assert Board(Style(), "").draw(here) == Board(Style(), "").draw(there)


def test_filters_side_by_side_fit_80_by_24():
    frame = scripted_frames(FAR)[1]
    lines = Board(Style(), "").draw_several([Panel(name, frame, Losses()) for name in "abcd"])
    assert lines[2].split() == ["a", "b", "c"]
    assert "no room for 1 more" in lines[1]
    assert "".join(lines).count("LOST") == 3
    assert len(lines) < 24
    assert max(map(len, lines)) < 80


def test_side_by_side_each_count_does_what_it_would_alone(capsys):
    def replayed(*flags):
        assert main(["replay", *flags, "-f", "--json"]) == 0
        return json.loads(capsys.readouterr().out)["filters"]

    few, many = replayed(RECORDING, "--particles", "2", "3000")
    assert (few["filter"], many["filter"]) == ("particle (2)", "particle (3,000)")
    assert few["lost_turns"] > many["lost_turns"] == 0
    assert replayed("--inference", "particle", "--particles", "2", RECORDING) == [few]
    assert replayed(RECORDING, "--particles", "3000", "2") == [many, few]


def test_the_summary_counts_for_a_students_filter(capsys):
    flags = [
        "-l",
        "bigHunt",
        "-f",
        "--max-turns",
        "30",
        "--inference",
        "particle",
        "--particles",
        "2",
    ]
    assert main([*flags, "--student-code", str(catalogue.PLAIN)]) == 0
    said = capsys.readouterr().out
    assert all(part in said for part in ("lost a ghost", "started again", "lesson depletion"))
    assert "fewer particles (2) than cells" in said
