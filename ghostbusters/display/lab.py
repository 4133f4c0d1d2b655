"""The lab's examples as lines of text."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from ghostbusters.display.style import FLOOR, Style
from ghostbusters.lab import weather
from ghostbusters.lab.grid import Square, Update
from ghostbusters.lab.landmarks import Fix
from ghostbusters.lab.localization import LANDMARKS, WORLD
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

_HEAT = GHOST_COLOURS[1]
_BINS = 18


def weather_arithmetic(days: Sequence[weather.Day]) -> Iterator[str]:
    """For each day, a paragraph that shows every multiplication."""
    model, states = weather.MODEL, ("rain", "sun")
    for t, day in enumerate(days):
        lines = [f"Day {t + 1}: {day.seen}"]
        for state in states:
            terms = [
                f"{model.transition.row(old)[state]} * {days[t - 1].filtered[old]:.4f}"
                for old in states
            ]
            label, working = ("time", " + ".join(terms) + " = ") if t else ("prior", "")
            lines.append(f"  {label:<9} {state:<4}  {working}{day.predicted[state]:.4f}")
        fits = {state: model.likelihood(day.seen, state) for state in states}
        joint = {state: fits[state] * day.predicted[state] for state in states}
        total = sum(joint.values())
        lines += [
            f"  observe   {s:<4}  {fits[s]} * {day.predicted[s]:.4f} = {joint[s]:.4f}"
            for s in states
        ]
        lines += [
            f"  normalize {s:<4}  {joint[s]:.4f} / {total:.4f} = {day.filtered[s]:.4f}"
            f"  {'#' * round(30 * day.filtered[s])}".rstrip()
            for s in states
        ]
        yield "\n".join(lines) + "\n"


def weather_table(days: Sequence[weather.Day]) -> str:
    """P(rain) on each day, as it seemed then and with hindsight."""
    rows = [
        f"{t:>3}  {day.seen:<8}  {day.filtered['rain']:8.4f}  {day.smoothed['rain']:8.4f}"
        f"  {day.likeliest}"
        for t, day in enumerate(days, start=1)
    ]
    return "\n".join(["P(rain)", "day  seen      filtered  smoothed  likeliest sequence", *rows])


def update_caption(update: Update) -> str:
    """One line about one half-step."""
    return (
        f"step {update.step:>2} {update.half:<7}  {update.entropy:.2f} bits  "
        f"peak {max(update.belief.values()):4.0%}  {update.event}"
    )


def draw_update(style: Style, update: Update, squares: Collection[Square]) -> list[str]:
    """A grid example's belief, with the truth and the probe on it."""
    marks = {update.probe: _token(style, "??", GHOST_COLOURS[0])} if update.probe else {}
    marks[update.truth] = _token(style, "!!" if update.probe == update.truth else "()")
    key = f"{_token(style, '()')} the truth"
    if update.probe:
        key += f"   {_token(style, '??', GHOST_COLOURS[0])} the probe   {_token(style, '!!')} both"
    grid = _grid(style, squares, update.belief, marks)
    return [update_caption(update), *grid, f"belief {style.legend(_HEAT)}", key]


def fix_caption(fix: Fix) -> str:
    """One line about one step."""
    return (
        f"step {fix.step:>2}  position error {fix.position_error:.2f}  "
        f"heading error {fix.heading_error:.2f}  modes {fix.modes}"
    ) + ("  KIDNAPPED" if fix.kidnapped else "")


def draw_fix(style: Style, fix: Fix) -> list[str]:
    """The particle cloud as a histogram, with the landmarks, the estimate and the robot."""

    def square(place: Sequence[float]) -> Square:
        x, y = (min(_BINS - 1, int(coordinate / WORLD * _BINS)) for coordinate in place[:2])
        return x, y

    counts = Counter(map(square, fix.particles))
    shares = {place: count / len(fix.particles) for place, count in counts.items()}
    tokens = {
        "landmark": _token(style, "/\\", GHOST_COLOURS[2]),
        "estimate": _token(style, "><", GHOST_COLOURS[0]),
        "robot": _token(style, "()"),
    }
    marks = dict.fromkeys(map(square, LANDMARKS), tokens["landmark"])
    marks |= {square(fix.estimate): tokens["estimate"], square(fix.truth): tokens["robot"]}
    squares = {(x, y) for x in range(_BINS) for y in range(_BINS)}
    key = "   ".join(f"{token} {name}" for name, token in tokens.items())
    grid = _grid(style, squares, shares, marks)
    return [fix_caption(fix), *grid, f"particles {style.legend(_HEAT)}", key]


def _token(style: Style, text: str, colour: str = PACMAN_COLOUR) -> str:
    return style.paint(text, FLOOR, colour, bold=True)


def _grid(
    style: Style,
    squares: Collection[Square],
    belief: Mapping[Square, float],
    marks: Mapping[Square, str],
) -> list[str]:
    xs, ys = (range(min(axis) - 1, max(axis) + 2) for axis in zip(*squares, strict=True))

    def draw(square: Square) -> str:
        if square not in squares:
            return style.wall()
        return marks.get(square) or style.shade(belief.get(square, 0), _HEAT)

    return ["".join(draw((x, y)) for x in xs) for y in reversed(ys)]
