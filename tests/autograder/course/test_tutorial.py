"""The handout's text: its numbers and its report are true, and it fits any choice of questions.

The test of an example reads the inputs from the text, works them in fractions by listing every
outcome, and compares with the results that the text states. It then requires that no number was
left unread. It uses none of the project's filters.
"""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, product
from math import prod

import pytest

from autograder.cli.main import main
from autograder.course.handouts.notebook_cells import first_cell_source
from autograder.course.handouts.plan import HandoutPlan
from autograder.course.handouts.readme import make_readme
from autograder.grader.assignment import main_assignment
from autograder.packs.tracking.judge.bounds import FALSE_ALARM
from autograder.run.process import Limits
from ghostbusters import InputError, Layout, StandardSensor
from tests.autograder.catalogue import QUESTIONS, plain_files
from tests.support import ROOT, run

ASSIGNMENT = (ROOT / "autograder/course/handouts/assignment.md").read_text("utf-8")
REPORT = re.compile(r"```text\n(q1 .*?)```", re.S)
NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
NUMBER_WORDS = {"one": 1, "two": 2, "three": 3, "four": 4, "five": 5}
# These digits name something, or are part of a command. The tests of the docs run the commands.
NOT_QUANTITIES = re.compile(
    r"```(sh|python).*?```|`[^`\n]+`|\b(q|[Gg]host |turn |CS)\d+|^\d\. ", re.S | re.M
)


def numbers_in(text):
    return [Fraction(number.replace(",", "")) for number in re.findall(NUMBER, text)]


class Passage:
    """A piece of the text, from which each phrase and table is removed as a test reads it."""

    def __init__(self, text):
        self.unread = text

    def take(self, pattern):
        match = re.search(pattern, self.unread, re.S)
        assert match, f"the text does not have {pattern}"
        self.unread = f"{self.unread[: match.start()]} … {self.unread[match.end() :]}"
        return match

    def read(self, phrase):
        """Return the number at each # of a phrase, and the cells at each @. A * skips words."""
        pattern = re.escape(phrase).replace(r"\ ", r"\s+").replace(r"\*", r"\D*?")
        pattern = pattern.replace(r"\#", rf"({NUMBER}|\b(?i:{'|'.join(NUMBER_WORDS)})\b)")
        pattern = pattern.replace("@", r"\b([A-D](?:,\s+[A-D])*)\b")
        values = []
        for word in self.take(pattern).groups():
            if word[0] in "ABCD":
                values.append("".join(re.findall("[A-D]", word)))
            else:
                values.append(NUMBER_WORDS.get(word.lower()) or numbers_in(word)[0])
        return values

    def table(self, corner):
        """Return the rows, as lists of strings, of the next table whose header starts so."""
        header, _, *rows = self.take(rf"\| {corner}[^\n]*\n(\|[^\n]*\n)+")[0].splitlines()
        return [[entry.strip() for entry in row.split("|")[1:-1]] for row in (header, *rows)]

    def numeric_table(self, corner):
        """Return a table's header, and a dict from each row's name to all the row's numbers."""
        header, *rows = self.table(corner)
        return header, {name: numbers_in(" ".join(entries)) for name, *entries in rows}

    def assert_all_read(self, *phrases_without_arithmetic):
        for phrase in phrases_without_arithmetic:
            self.read(phrase)
        assert re.findall(r".*\d.*", NOT_QUANTITIES.sub("", self.unread)) == []


class Corridor:
    """The examples' model, as the opening of the text describes it."""

    def __init__(self, text):
        self.cells = "".join(re.findall("[A-D]", text.take(r"Pacman  \|[^\n]*")[0]))
        distances = numbers_in(text.take(r"  distance  [^\n]*")[0])
        self.distance = dict(zip(self.cells, distances, strict=True))
        chances = text.read("true distance with probability #, one less * #, and one more * #.")
        self.errors = dict(zip((0, -1, 1), chances, strict=True))
        self.step, self.stay = text.read("to the right with probability #, and stays * #. In D it")

    def likelihood(self, reading, cell):
        return self.errors.get(reading - self.distance[cell], 0)

    def moves(self, cell, blocked=None):
        ahead = chr(ord(cell) + 1)
        if ahead not in self.cells or ahead == blocked:
            return {cell: 1}
        return {ahead: self.step, cell: self.stay}

    def shares(self, particles):
        return {cell: Fraction(particles.count(cell), len(particles)) for cell in self.cells}

    def posterior(self, prior, readings):
        """List each state with each error of each sensor, and keep those that fit the readings."""
        fitting = dict.fromkeys(prior, 0)
        for state, errors in product(prior, product(self.errors, repeat=len(readings))):
            heard = [self.distance[cell] + error for cell, error in zip(state, errors, strict=True)]
            if heard == readings:
                fitting[state] += prior[state] * prod(self.errors[error] for error in errors)
        return {state: chance / sum(fitting.values()) for state, chance in fitting.items()}

    def prediction(self, belief):
        return {
            end: sum(belief[start] * self.moves(start).get(end, 0) for start in belief)
            for end in self.cells
        }


@pytest.fixture
def corridor():
    return Corridor(Passage(ASSIGNMENT))


def section(name):
    """Return a question's text below its heading, whose points a handout fills in."""
    return Passage(QUESTIONS[name].text.partition("\n")[2])


def with_total(values):
    return [*values, sum(values)]


def test_the_opening_and_the_closing():
    text = Passage(REPORT.sub("", ASSIGNMENT))
    corridor = Corridor(text)
    assert sum(corridor.errors.values()) == corridor.step + corridor.stay == 1
    assert text.read("a corridor of # cells") == [len(corridor.cells)]
    assert list(corridor.distance.values()) == [1, 2, 3, 4]
    assert text.read("try # ghosts") == [len(Layout.load("smallHunt").ghosts)]
    assert text.read("# invisible ghost") == [len(Layout.load("ring").ghosts)]

    below, above = text.read("between −# and #")
    readings = StandardSensor().weigh_readings(20)
    assert (min(readings), max(readings)) == (20 - below, 20 + above)
    assert text.read("never below #") == [min(StandardSensor().weigh_readings(1))]
    version = text.take(r"Python (\S+) or later")[1]
    assert f'requires-python = ">={version}"' in (ROOT / "pyproject.toml").read_text("utf-8")
    assert text.read("has # seconds and # MB") == [Limits.seconds, Limits.memory_bytes / 2**20]
    assert FALSE_ALARM <= 1e-6
    text.assert_all_read("once in a million", "a missing key reads 0")


def check_update_table(text, corridor, reading):
    """Check the next table of Bayes' rule, and return its beliefs before and after."""
    header, rows = text.numeric_table(f"reading {reading} ")
    assert header[1:] == [*corridor.cells, "total"]
    prior = dict(zip(corridor.cells, rows["belief before"], strict=False))
    posterior = corridor.posterior(prior, [reading])
    likelihoods = [corridor.likelihood(reading, cell) for cell in prior]
    products = [prior[cell] * corridor.likelihood(reading, cell) for cell in prior]
    assert sum(prior.values()) == 1
    assert rows == {
        "belief before": with_total(prior.values()),
        "likelihood": likelihoods,
        "belief × likelihood": with_total(products),
        "belief after": with_total(posterior.values()),
    }
    return prior, posterior


def test_q1_updates_by_bayes_rule(corridor):
    text = section("q1")
    [reading] = text.read("the corridor's sensor reads #.")
    prior, posterior = check_update_table(text, corridor, reading)
    cell, distance, likelihood = text.read("@ is at distance #, so it gets #.")
    assert (distance, likelihood) == (corridor.distance[cell], corridor.likelihood(reading, cell))

    [one_off] = text.read("so each gets #.")
    assert [corridor.likelihood(reading, cell) for cell in "ABD"] == [0, one_off, one_off]

    [hunts] = text.read("imagine # such hunts")
    alike = {cell: hunts * prior[cell] * corridor.likelihood(reading, cell) for cell in prior}
    in_c = text.read("in C in # of them, and in # of those the sensor reads #.")
    assert in_c == [hunts * prior["C"], alike["C"], reading]
    elsewhere = text.read("reads # in # hunts with the ghost in B, and in # with the ghost in D")
    assert elsewhere == [reading, alike["B"], alike["D"]]
    share = text.read("of the # hunts that sound like ours, # have the ghost in C, * share of #.")
    assert share == [sum(alike.values()), alike["C"], posterior["C"]]

    [next_reading] = text.read("the sensor reads #. What is")
    assert check_update_table(text, corridor, next_reading)[0] == posterior
    text.assert_all_read("sum to 1 again")


def check_prediction_table(text, corridor, corner):
    """Check a table of one move, and return its beliefs before and after."""
    header, rows = text.numeric_table(corner)
    assert header[1:] == [*corridor.cells, "total"]
    before = dict(zip(corridor.cells, rows["belief before"], strict=False))
    after = corridor.prediction(before)
    expected = {"belief before": before, "belief after": after}
    for cell, chance in before.items():
        if chance:
            expected[f"poured from {cell}"] = corridor.prediction({cell: chance})
    assert sum(before.values()) == 1
    assert rows == {name: with_total(belief.values()) for name, belief in expected.items()}
    return before, after


def test_q2_predicts(corridor):
    text = section("q2")
    step, stay = corridor.step, corridor.stay
    assert text.read("right with probability #, and stays with probability #.") == [step, stay]
    before, after = check_prediction_table(text, corridor, "first move")
    assert text.read("B and stepped right (# × # = #)") == [before["B"], step, before["B"] * step]
    assert text.read("C and stayed (# × # = #)") == [before["C"], stay, before["C"] * stay]
    assert text.read("in C is their sum, #.") == [after["C"]]
    assert check_prediction_table(text, corridor, "second move")[0] == after
    text.assert_all_read()


def test_q3_measures_through_the_maze():
    text = section("q3")
    rows = [row.split() for row in text.take(r"```text\n(.*?)```")[1].splitlines()]
    marks = {(x, -y): mark for y, row in enumerate(rows) for x, mark in enumerate(row)}
    floor = {cell for cell, mark in marks.items() if mark != "%"}
    place = {mark: cell for cell, mark in marks.items()}
    pacman, ghosts = place["P"], [place["1"], place["2"]]

    def manhattan(start, end):
        return abs(start[0] - end[0]) + abs(start[1] - end[1])

    def walk(start, end):
        reached = {start}
        for moves in range(len(floor)):
            if end in reached:
                return moves
            reached = {cell for cell in floor for old in reached if manhattan(cell, old) <= 1}
        return None

    as_the_crow_flies = text.read("Manhattan distance of # against #.")
    assert as_the_crow_flies == [manhattan(pacman, ghost) for ghost in ghosts]
    assert text.read("it is # moves against #,") == [walk(pacman, ghost) for ghost in ghosts]
    target = min(ghosts, key=lambda ghost: walk(pacman, ghost))
    assert text.read("target is the cell of ghost #") == [ghosts.index(target) + 1]
    x, y = pacman
    left_to_go = [walk(cell, target) for cell in [(x + 1, y), (x, y), (x, y - 1)]]
    assert text.read("East would leave him # moves from it, Stop #, and South #,") == left_to_go
    assert left_to_go[0] == min(left_to_go)
    text.assert_all_read("he goes East")


def check_resampling_table(text, corridor, particles, reading, points):
    """Check the next table of weights, and return the weights and the particles at the points."""
    header, rows = text.numeric_table(f"particle, at reading {reading} ")
    assert header[1:] == list(particles)
    weights = [corridor.likelihood(reading, cell) for cell in particles]
    stretches = [
        (cell, end - weight, end)
        for cell, weight, end in zip(particles, weights, accumulate(weights), strict=True)
        if weight
    ]
    bounds = [bound for _, start, end in stretches for bound in (start, end)]
    assert rows == {"weight": weights, "stretch": bounds}
    drawn = [cell for point in points for cell, start, end in stretches if start < point < end]
    assert len(drawn) == len(particles)
    return weights, "".join(drawn)


def test_q4_weighs_and_resamples(corridor):
    text = section("q4")
    count, particles = text.read("Take # particles in the corridor: @.")
    prior = corridor.shares(particles)
    in_c, in_others = text.read("belief of # in C, and # in each other cell")
    assert (count, prior) == (len(particles), dict.fromkeys("ABD", in_others) | {"C": in_c})
    [reading] = text.read("The sensor reads #, and")
    *points, stated = text.read("The points #, #, #, #, # give the new particles @.")
    weights, drawn = check_resampling_table(text, corridor, particles, reading, points)
    assert stated == drawn
    assert text.read("Pick # random points between # and #.") == [count, 0, sum(weights)]
    owned = particles.count("C") * corridor.likelihood(reading, "C")
    exact = corridor.posterior(prior, [reading])["C"]
    assert text.read("C owns # of the line's #, * probability #.") == [owned, sum(weights), exact]
    assert exact == owned / sum(weights)
    assert text.read("came out as #,") == [corridor.shares(drawn)["C"]]
    assert text.read("C had # particles") == [particles.count("C")]
    assert text.read("in A now has weight #,") == [corridor.likelihood(reading, "A")]
    [unlucky] = text.read("as @ just did")
    assert unlucky not in drawn and corridor.posterior(prior, [reading])[unlucky] > 0

    particles, reading = text.read("Start from @. The sensor reads #.")
    assert sorted(particles) == sorted(drawn)
    points = text.read("the points #, #, #, #, #.")
    _, drawn = check_resampling_table(text, corridor, particles, reading, points)
    assert text.read("The new particles are @.") == [drawn]
    [surprise] = text.read("had read # instead")
    possible = "".join(cell for cell in corridor.cells if corridor.likelihood(surprise, cell))
    assert text.read("Only a ghost in @ can read #,") == [possible, surprise]
    largest = max(corridor.likelihood(surprise, cell) for cell in particles)
    assert text.read("Every weight would be #,") == [largest]
    text.assert_all_read("differ by more than 1", "If every weight is 0")


def test_q5_moves_each_particle(corridor):
    text = section("q5")
    assert text.read("number between # and #, * below #:") == [0, 1, corridor.step]
    (_, *before), (_, *draws), (_, *after) = text.table("particle before")
    for start, draw, end in zip(before, draws, after, strict=True):
        assert ord(end) - ord(start) == (1 if Fraction(draw) < corridor.step else 0)
    assert text.read("Take # particles") == [len(before)]
    assert text.read("The # copies in B") == [before.count("B")]
    shares, exact = corridor.shares(after), corridor.prediction(corridor.shares(before))
    assert text.read("B, C and D are now #, # and #.") == [shares[cell] for cell in "BCD"]
    assert text.read("same start is #, # and #,") == [exact[cell] for cell in "BCD"]
    text.assert_all_read()


def test_q6_needs_a_joint_belief(corridor):
    text = section("q6")
    readings = text.read("Now ghost 1 reads #, and ghost 2 reads #.")
    alone = dict(zip("BC", text.read("starts at # in B and # in C"), strict=True))
    assert text.read("A ghost in B cannot read #, so ghost 1 is certainly in C") == readings[:1]
    assert corridor.posterior(alone, readings[:1])["C"] == 1
    likelihoods = [corridor.likelihood(readings[1], cell) for cell in "BC"]
    assert text.read("likelihood of # in B and # in C") == likelihoods
    second_ghost = corridor.posterior(alone, readings[1:])
    assert text.read("ghost 2 in C with probability #.") == [second_ghost["C"]]

    header, rows = text.numeric_table("readings {} and {} ".format(*readings))
    pairs = [re.sub(r"\W", "", pair) for pair in header[1:]]
    prior = {pair: Fraction(1, 2) if pair[0] != pair[1] else 0 for pair in pairs}
    assert all(sum(prior[p] for p in pairs if p[0] == cell) == alone[cell] for cell in "BC")

    def factors(pair, readings):
        return [prior[pair], *map(corridor.likelihood, readings, pair)]

    posterior = corridor.posterior(prior, readings)
    assert rows == {
        "belief before": list(prior.values()),
        "likelihood for ghost 1": [factors(pair, readings)[1] for pair in pairs],
        "likelihood for ghost 2": [factors(pair, readings)[2] for pair in pairs],
        "all three multiplied": [prod(factors(pair, readings)) for pair in pairs],
        "belief after": list(posterior.values()),
    }
    [certain] = text.read("Ghost 2 is certainly in @")
    assert posterior[f"C{certain}"] == 1

    readings = text.read("This time ghost 1 reads #, and ghost 2 reads #.")
    for _ in range(2):
        pair, *terms, result = text.read("(@) gets # × # × # = #")
        assert (terms, result) == (factors(pair, readings), prod(terms))
    assert text.read("joint belief says #.") == [corridor.posterior(prior, readings)["BC"]]
    assert text.read("says only #,") == [corridor.posterior(alone, readings[:1])["B"]]
    ghosts, cells, *sizes = text.read("For # ghosts in # cells, * hold # numbers, * holds #.")
    assert sizes == [ghosts * cells, cells**ghosts]
    text.assert_all_read("If every weight is 0", "gives weight 0")


def test_q7_moves_the_ghosts_in_order(corridor):
    text = section("q7")
    [(first, second)] = text.read("Take the particle (@)")
    outcomes = {}
    for new_first, chance in corridor.moves(first, blocked=second).items():
        for new_second, next_chance in corridor.moves(second, blocked=new_first).items():
            outcomes[f"({new_first}, {new_second})"] = [chance, next_chance, chance * next_chance]
    _, *rows = text.table("ghost 1 moves first")
    assert {particle: numbers_in(working) for *_, particle, working in rows} == outcomes
    assert text.read("one of these #,") == [len(outcomes)]
    likeliest = max(outcomes, key=lambda particle: outcomes[particle][-1])
    assert corridor.moves(second, blocked=first) == {second: 1}
    assert not likeliest.endswith(f"{second})")
    text.assert_all_read()


@pytest.mark.parametrize("change", [("0.54. No", "0.55. No"), ("no sand", "no 7 sand")], ids=str)
def test_a_changed_or_added_number_is_noticed(corridor, monkeypatch, change):
    text = re.sub(*change, QUESTIONS["q2"].text, flags=re.I)
    assert text != QUESTIONS["q2"].text
    monkeypatch.setitem(QUESTIONS, "q2", replace(QUESTIONS["q2"], text=text))
    with pytest.raises(AssertionError):
        test_q2_predicts(corridor)


def test_the_report_is_what_the_grader_prints(tmp_path, monkeypatch):
    handout = tmp_path / "hw"
    assert main(["handout", str(handout)]) == 0
    forgetful = plain_files()["exact.py"].replace("new.normalize()", "pass")
    (handout / "exact.py").write_text(forgetful, "utf-8")
    monkeypatch.setenv("COLUMNS", "80")
    printed = run("autograder", "-q", "q1", cwd=handout).stdout
    shown = REPORT.search((handout / "README.md").read_text("utf-8"))[1]
    assert shown == printed.partition("\nTotal:")[0], "Paste the new report into assignment.md."


def test_the_arithmetic_in_the_report():
    text = Passage(REPORT.search(ASSIGNMENT)[1])
    reading, pacman_x, _ = text.read("observe(#, gameState) with Pacman at (#, #)")
    columns = text.read("x= # # # #")
    error_weights = {error: 2 ** (7 - abs(error)) for error in range(-7, 8)}
    likelihoods = {
        x: Fraction(error_weights[reading - (x - pacman_x)], sum(error_weights.values()))
        for x in columns
    }
    prior = Fraction(1, len(columns))
    products = [prior * likelihood for likelihood in likelihoods.values()]
    total = sum(products)

    def to_four_digits(*values):
        return [Fraction(f"{float(value):.4g}") for value in values]

    x, _, *beliefs = text.read("belief at (#, #) is #, and should be #.")
    wrong, right = prior * likelihoods[x], prior * likelihoods[x] / total
    assert beliefs == to_four_digits(wrong, right)
    assert text.read("It sums to #.") == to_four_digits(total)
    terms = text.read("prior # × likelihood # ÷ total # = #")
    assert terms == to_four_digits(prior, likelihoods[x], total, right)
    for divisor in 1, total:
        assert text.read("P# # # #") == [round(100 * share / divisor, 1) for share in products]


def readme_with(*names, private=()):
    assignment = main_assignment().including("bayes")
    settings = {name: assignment.settings[name] for name in names}
    plan = HandoutPlan.of(replace(assignment, settings=settings))
    return make_readme(replace(plan, private=private))


@pytest.mark.parametrize(
    ("names", "private", "order"),
    [
        (["q1", "q2"], (), "q1 When q2"),
        (["q2"], (), "q1 q2 When"),
        (["q4", "q6", "b1"], (), "q4 When q6 b1"),
        (["b1", "b2"], ("b1",), "b1 b2 When"),
        (["b1"], ("b1",), "b1"),
    ],
)
def test_the_help_follows_the_first_question_that_can_be_checked(names, private, order):
    readme = readme_with(*names, private=private)
    assert re.findall(r"^## ([qb]\d|When)", readme, re.M) == order.split()
    assert ("python -m autograder" in readme) == ("When" in order)
    assert ("hidden Markov model" in readme) == ("q" in order)
    assert ("exact.py" in readme) == ("q1" in order)
    assert not re.search(r"<!--|\$|\n\n\n(?!def)", readme)


@pytest.fixture
def hunt_by_hand():
    names = {}
    exec(first_cell_source(), names)
    return names["hunt_by_hand"]


def test_the_notebooks_hunt_repeats_its_readings_and_can_be_won(hunt_by_hand, capsys):
    hunt_by_hand("..EE")
    start = capsys.readouterr().out
    assert len(set(re.findall(r"\(7, 8\): the reading is (\d+)", start))) > 1
    whole_room = "N" * 6 + "E" * 6 + ("W" * 12 + "S" + "E" * 12 + "S") * 6
    hunt_by_hand(f"..ee {whole_room}")
    longer = capsys.readouterr().out
    assert longer.startswith(start)
    assert "There is a wall to the north." in longer
    assert longer.splitlines()[-1].startswith("You caught the ghost")
    with pytest.raises(InputError, match="'X' is not a move"):
        hunt_by_hand("NX")
