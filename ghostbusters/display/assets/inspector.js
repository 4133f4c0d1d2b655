// The arithmetic of one cell at one step.

/** Three digits, which is what a packed probability holds. */
function figure(value, digits = 3) {
  if (value === 0) return "0";
  return Math.abs(value) < 1e-4 ? value.toExponential(digits - 2) : value.toPrecision(digits);
}

function arithmetic(view) {
  const { film, step, cell, slots } = view;
  const half = film.steps[step].half;
  const graded = film.tracks.length > 1 && !film.tracks[0].scale;
  const columns = {
    observe: ["prior", "× likelihood", "÷ total", "→ posterior"],
    elapse: ["before", "+ net flow", "→ prior"],
  }[half] ?? ["belief"];

  const rows = film.tracks.flatMap((track) =>
    slots.map((slot) => {
      const ghost = film.ghosts[slot];
      const name = `${film.tracks.length > 1 ? track.name : "ghost"} ${ghost + view.firstGhost}`;
      const numbers = working(film, track, step, slot, cell).map((n) => figure(n, graded ? 6 : 3));
      const label = element("td", {}, swatch(ghostColour(ghost)), name);
      return element("tr", {}, label, ...numbers.map((text) => element("td", {}, text)));
    }),
  );
  const head = element("tr", {}, ...["", ...columns].map((text) => element("th", {}, text)));
  const parts = [element("table", {}, head, ...rows)];
  if (half === "observe") {
    const hint =
      "The total is prior × likelihood, summed over all cells. A particle filter's posterior " +
      "is drawn at random, so it only comes near the quotient. A reading of None means the jail.";
    parts.push(element("p", { className: "quiet" }, hint));
  }
  return parts;
}

function working(film, track, step, slot, cell) {
  const after = track.chance(step, slot, cell);
  const half = film.steps[step].half;
  if (half !== "observe" && half !== "elapse") return [after];
  const before = (index) => track.chance(step - 1, slot, index);
  if (half === "elapse") return [before(cell), after - before(cell), after];
  const fit = (index) => likelihood(film, step, slot, film.cells[index]);
  const total = film.cells.reduce((sum, _, index) => sum + before(index) * fit(index), 0);
  return [before(cell), fit(cell), total, after];
}
