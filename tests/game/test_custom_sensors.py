"""A programmer's own sensor: the game draws from it, and the filters compute with it."""

from random import Random

import pytest

from ghostbusters import (
    ExactInference,
    Game,
    InputError,
    Layout,
    Sensor,
    StandardSensor,
    StationaryGhost,
    Tracker,
    replay,
    save_recordings,
)

HALL = Layout.parse("%%%%%%%\n%P  G %\n%%%%%%%")


class Overshooting(Sensor):
    def weigh_readings(self, distance):
        return {distance + 10: 3, distance + 11: 1}


def belief_after_first_reading(game, model=None):
    tracker = Tracker([ExactInference(StationaryGhost(1))])
    return next(replay(game.recording(), tracker, model)).estimate.posteriors[0]


def test_the_game_draws_in_proportion_to_the_weights():
    game = Game(HALL, [StationaryGhost(1)], seed=1, sensor=Overshooting())
    readings = [game.play("Stop").readings[0] for _ in range(2000)]
    assert set(readings) == {13, 14}
    assert readings.count(13) / 2000 == pytest.approx(0.75, abs=0.04)


def test_a_filter_assumes_the_games_sensor():
    game = Game(HALL, [StationaryGhost(1)], seed=1, sensor=Overshooting())
    assert game.state.readings == (13,)
    live = Tracker([ExactInference(StationaryGhost(1))]).update(game.state).posteriors[0]
    assert live == belief_after_first_reading(game) == pytest.approx({(3, 3): 0.25, (4, 3): 0.75})


def test_a_filter_can_assume_another_sensor():
    class Deaf(Sensor):
        def weigh_readings(self, distance):
            return dict.fromkeys(range(30), 1)

    game = Game(HALL, [StationaryGhost(1)], seed=1)
    assert list(belief_after_first_reading(game, Deaf()).values()) == pytest.approx([0.2] * 5)


def test_the_standard_sensor_draws_its_error_from_one_random_number():
    errors = range(-7, 8)
    weights = [2 ** (7 - abs(error)) for error in errors]
    ours, reference, sensor = Random(1), Random(1), StandardSensor()
    for distance in list(range(12)) * 200:
        [error] = reference.choices(errors, weights)
        assert sensor.draw_reading(distance, ours) == max(0, distance + error)


@pytest.mark.parametrize(
    "weights", [None, [1, 2], {}, {1: 0}, {-1: 1}, {1.5: 1}, {1: -1, 2: 2}, {1: float("nan")}]
)
def test_unusable_weights_are_named(weights):
    class Broken(Sensor):
        def weigh_readings(self, distance):
            return weights

    with pytest.raises(InputError, match=r"Broken.weigh_readings\(3\) returned"):
        Game(HALL, [StationaryGhost(1)], sensor=Broken())


def test_a_class_in_place_of_a_sensor_is_named():
    with pytest.raises(TypeError, match="an instance"):
        Game(HALL, [StationaryGhost(1)], sensor=Overshooting)


def test_a_file_never_passes_off_its_readings_as_the_standard_sensors(tmp_path):
    game = Game(HALL, [StationaryGhost(1)], sensor=Overshooting())
    with pytest.raises(InputError, match="a sensor of your own"):
        save_recordings(tmp_path / "r.json", [game.recording()])
    assert not (tmp_path / "r.json").exists()
