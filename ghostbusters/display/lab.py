"""The lab's lecture examples, as text and as plots.

The weather's arithmetic gives away the answers to q1 and q2, so handouts leave this file out.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from math import nan
from pathlib import Path

from ghostbusters.display.plotting import new_figure, save_figure
from ghostbusters.display.style import FLOOR, Style
from ghostbusters.lab import weather
from ghostbusters.lab.grid import Square, Update
from ghostbusters.lab.landmarks import Fix
from ghostbusters.lab.localization import LANDMARKS, WORLD
from ghostbusters.picture import GHOST_COLOURS, PACMAN_COLOUR

_ORANGE = GHOST_COLOURS[0]
_LIGHT_BLUE = GHOST_COLOURS[1]
_GREEN = GHOST_COLOURS[2]
_DARK_BLUE = GHOST_COLOURS[5]

_WEATHER_STATES = ("rain", "sun")
_HISTOGRAM_BINS = 18
"""The number of squares along each side of the picture of a particle cloud."""


# The weather example


def weather_arithmetic(days: Sequence[weather.Day]) -> Iterator[str]:
    """Yield one paragraph for each day, which shows every multiplication in that day's update."""
    yesterday = None
    for number, day in enumerate(days, start=1):
        lines = [f"Day {number}: {day.seen}"]
        lines += [_prediction_line(state, day, yesterday) for state in _WEATHER_STATES]
        lines += _observation_lines(day)
        yield "\n".join(lines) + "\n"
        yesterday = day


def _prediction_line(state: str, day: weather.Day, yesterday: weather.Day | None) -> str:
    if yesterday is None:
        return f"  prior     {state:<4}  {day.predicted[state]:.4f}"
    terms = [
        f"{weather.MODEL.transition.row(previous)[state]} * {yesterday.filtered[previous]:.4f}"
        for previous in _WEATHER_STATES
    ]
    return f"  time      {state:<4}  {' + '.join(terms)} = {day.predicted[state]:.4f}"


def _observation_lines(day: weather.Day) -> Iterator[str]:
    """Yield the lines that weigh the prediction by the evidence, and those that normalize it."""
    weights = {}
    for state in _WEATHER_STATES:
        likelihood = weather.MODEL.likelihood(day.seen, state)
        weights[state] = likelihood * day.predicted[state]
        product = f"{likelihood} * {day.predicted[state]:.4f} = {weights[state]:.4f}"
        yield f"  observe   {state:<4}  {product}"
    total = sum(weights.values())
    for state in _WEATHER_STATES:
        quotient = f"{weights[state]:.4f} / {total:.4f} = {day.filtered[state]:.4f}"
        bar = "#" * round(30 * day.filtered[state])
        yield f"  normalize {state:<4}  {quotient}  {bar}".rstrip()


def weather_table(days: Sequence[weather.Day]) -> str:
    """Return a table of P(rain) on each day, filtered and smoothed, and the likeliest sequence."""
    rows = [
        f"{number:>3}  {day.seen:<8}  {day.filtered['rain']:8.4f}  {day.smoothed['rain']:8.4f}"
        f"  {day.likeliest}"
        for number, day in enumerate(days, start=1)
    ]
    return "\n".join(["P(rain)", "day  seen      filtered  smoothed  likeliest sequence", *rows])


def plot_weather(path: Path, days: Sequence[weather.Day]) -> None:
    """Write a plot of P(rain) by day, filtered and smoothed."""
    figure, (axes,) = new_figure(rows=1, columns=1, size=(7, 3.5))
    numbers = range(1, len(days) + 1)
    axes.plot(numbers, [day.filtered["rain"] for day in days], "o-", label="filtered")
    axes.plot(numbers, [day.smoothed["rain"] for day in days], "s--", label="smoothed")
    umbrella_days = [number for number in numbers if days[number - 1].seen == "umbrella"]
    # The umbrellas are black triangles, just above the highest possible probability.
    axes.plot(umbrella_days, [1.04] * len(umbrella_days), "kv", label="umbrella seen")
    axes.set(xlabel="day", ylabel="P(rain)", ylim=(0, 1.08))
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.legend()
    save_figure(figure, path)


# The two examples on a grid


def update_caption(update: Update) -> str:
    """Return one line that describes an update. Its "peak" is the belief's highest probability."""
    return (
        f"step {update.step:>2} {update.phase:<7}  {update.entropy:.2f} bits  "
        f"peak {max(update.belief.values()):4.0%}  {update.event}"
    )


def draw_update(style: Style, update: Update, squares: Collection[Square]) -> list[str]:
    """Return a caption, a picture of the belief with the truth and any probe, and a legend.

    The truth is the square that the ghost or the robot is really in. A probe is the square at
    which a reading was taken.
    """
    truth = _token(style, "()")
    probe = _token(style, "??", _ORANGE)
    both = _token(style, "!!")
    tokens = {update.truth: truth}
    legend = f"{truth} the truth"
    if update.probe:
        tokens[update.probe] = both if update.probe == update.truth else probe
        legend += f"   {probe} the probe   {both} both"
    grid = _draw_grid(style, squares, update.belief, tokens)
    return [update_caption(update), *grid, f"belief {style.legend(_LIGHT_BLUE)}", legend]


def plot_grid(path: Path, updates: Sequence[Update], squares: Collection[Square]) -> None:
    """Write a plot of five of the beliefs, and of the entropy of all of them."""
    all_xs, all_ys = zip(*squares, strict=True)
    xs = range(min(all_xs) + max(all_xs) + 1)  # This leaves an equal border on both sides.
    ys = range(min(all_ys) + max(all_ys) + 1)
    figure, panels = new_figure(rows=2, columns=3, size=(12, 3 + 4 * len(ys) / len(xs)))
    *belief_panels, entropy_panel = panels
    for number, axes in enumerate(belief_panels):
        # The beliefs change fastest at first, so the early updates are shown more densely.
        fraction = (number / (len(belief_panels) - 1)) ** 1.5
        update = updates[round((len(updates) - 1) * fraction)]
        # A wall gets nan, which is left blank.
        rows = [[update.belief[x, y] if (x, y) in squares else nan for x in xs] for y in ys]
        image = axes.imshow(rows, origin="lower", cmap="cividis", vmin=0)
        figure.colorbar(image, ax=axes, shrink=0.6)
        axes.plot(*update.truth, "o", color="white", markeredgecolor="black")
        axes.set(title=f"step {update.step}, {update.phase}", xticks=[], yticks=[])
    entropy_panel.plot([update.entropy for update in updates], ".-")
    entropy_panel.set(xlabel="update", ylabel="entropy (bits)")
    figure.suptitle("The belief, with the truth as a white dot")
    save_figure(figure, path)


# The landmarks example


def fix_caption(fix: Fix) -> str:
    """Return one line that describes a fix, which is the estimate of the robot's pose at a step."""
    caption = (
        f"step {fix.step:>2}  position error {fix.position_error:.2f}  "
        f"heading error {fix.heading_error:.2f}  modes {fix.modes}"
    )
    return f"{caption}  KIDNAPPED" if fix.kidnapped else caption


def draw_fix(style: Style, fix: Fix) -> list[str]:
    """Return a caption, a histogram of the particles with the robot on it, and a legend."""
    counts = Counter(map(_histogram_square, fix.particles))
    shares = {square: count / len(fix.particles) for square, count in counts.items()}
    landmark = _token(style, "/\\", _GREEN)
    estimate = _token(style, "><", _ORANGE)
    robot = _token(style, "()")
    tokens = dict.fromkeys(map(_histogram_square, LANDMARKS), landmark)
    tokens[_histogram_square(fix.estimate)] = estimate
    tokens[_histogram_square(fix.truth)] = robot
    squares = {(x, y) for x in range(_HISTOGRAM_BINS) for y in range(_HISTOGRAM_BINS)}
    return [
        fix_caption(fix),
        *_draw_grid(style, squares, shares, tokens),
        f"particles {style.legend(_LIGHT_BLUE)}",
        f"{landmark} landmark   {estimate} estimate   {robot} robot",
    ]


def _histogram_square(position: Sequence[float]) -> Square:
    """Return the square of the picture that holds a point or a pose. `WORLD` is the map's side."""
    x, y = (int(coordinate / WORLD * _HISTOGRAM_BINS) for coordinate in position[:2])
    return min(x, _HISTOGRAM_BINS - 1), min(y, _HISTOGRAM_BINS - 1)


def plot_clouds(path: Path, fixes: Sequence[Fix], errors: Sequence[float]) -> None:
    """Write a plot of up to five particle clouds, and of the position error at every step."""
    figure, panels = new_figure(rows=2, columns=3, size=(11, 7.4))
    *cloud_panels, error_panel = panels
    for axes, fix in zip(cloud_panels, fixes, strict=False):
        xs, ys, _ = zip(*fix.particles, strict=True)
        axes.scatter(xs, ys, s=4, alpha=0.4, color=_DARK_BLUE, label="particles")
        axes.plot(*zip(*LANDMARKS, strict=True), "^", color=_GREEN, label="landmarks")
        axes.plot(*fix.estimate[:2], "X", color=_ORANGE, label="estimate")
        axes.plot(*fix.truth[:2], "ko", fillstyle="none", markersize=11, label="robot")
        title = f"step {fix.step}, just kidnapped" if fix.kidnapped else f"step {fix.step}"
        axes.set(title=title, xlim=(0, WORLD), ylim=(0, WORLD), aspect="equal")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    error_panel.plot(errors)
    error_panel.set(xlabel="step", ylabel="position error", ylim=(0, None))
    save_figure(figure, path)


def _token(style: Style, text: str, colour: str = PACMAN_COLOUR) -> str:
    """Return a marker of two characters, which fills one square of a grid."""
    return style.paint(text, foreground=FLOOR, background=colour, bold=True)


def _draw_grid(
    style: Style,
    squares: Collection[Square],
    belief: Mapping[Square, float],
    tokens: Mapping[Square, str],
) -> list[str]:
    """Return the squares as lines of text, shaded by the belief and surrounded by walls."""

    def draw_square(square: Square) -> str:
        if square not in squares:
            return style.wall()
        return tokens.get(square) or style.shade(belief.get(square, 0), _LIGHT_BLUE)

    all_xs, all_ys = zip(*squares, strict=True)
    xs = range(min(all_xs) - 1, max(all_xs) + 2)
    ys = range(min(all_ys) - 1, max(all_ys) + 2)
    return ["".join(draw_square((x, y)) for x in xs) for y in reversed(ys)]
