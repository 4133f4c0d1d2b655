// Drawing on canvases: a maze with its heat map, and the chart of distances.

/** How strongly to colour a probability. The root keeps a thin belief visible. */
const heat = (chance) => Math.sqrt(Math.min(1, chance / 0.4));

const LINE_STYLES = ["solid", "dashed", "dotted"];
const DASHES = { solid: [], dashed: [7, 4], dotted: [2, 3] };

/** A canvas's context, sized for the screen's pixels and scaled to `width` × `height` units. */
function pen(canvas, width, height) {
  const scale = Math.max(1, Math.round((canvas.clientWidth * devicePixelRatio) / width));
  canvas.width = width * scale;
  canvas.height = height * scale;
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  return context;
}

function drawMaze(canvas, track, view) {
  const { film, step, cell } = view;
  const { pacman, truth } = film.steps[step];
  const context = pen(canvas, film.width, film.height);
  const at = ([x, y], draw) => {
    context.save();
    context.translate(x + 0.5, film.height - y - 0.5);
    draw();
    context.restore();
  };
  context.fillStyle = themed("--wall");
  context.fillRect(0, 0, film.width, film.height);
  context.fillStyle = themed("--floor");
  for (const [x, y] of film.cells) context.fillRect(x, film.height - 1 - y, 1, 1);

  const layers = track.signed ? differenceLayers(track, view) : beliefLayers(track, view);
  film.cells.forEach((place, index) => {
    // The strongest layer fills the cell, and each other one is a dot within it.
    const present = layers(index).filter((layer) => layer.strength > 0.02);
    present.sort((a, b) => b.strength - a.strength);
    present.slice(0, 3).forEach(({ colour, strength }, rank) =>
      at(place, () => {
        Object.assign(context, { fillStyle: colour, globalAlpha: strength });
        if (rank) disc(context, 0.42 - 0.13 * rank);
        else context.fillRect(-0.5, -0.5, 1, 1);
      }),
    );
  });

  for (const slot of view.slots) {
    const ghost = film.ghosts[slot];
    if (truth && (view.truth || truth[slot][1] === 1)) at(truth[slot], () => drawGhost(context, ghost));
  }
  at(pacman, () => drawPacman(context));
  at(film.cells[cell], () => {
    Object.assign(context, { strokeStyle: themed("--ink"), lineWidth: 0.07 });
    context.strokeRect(-0.47, -0.47, 0.94, 0.94);
  });
}

function beliefLayers(track, { film, step, slots }) {
  return (cell) =>
    slots.map((slot) => ({
      colour: ghostColour(film.ghosts[slot]),
      strength: heat(track.chance(step, slot, cell)),
    }));
}

/** Differences are scaled to the largest, so that even a small error shows its shape. */
function differenceLayers(track, { film, step, slots }) {
  const gaps = (cell) => slots.map((slot) => track.chance(step, slot, cell));
  const largest = Math.max(1e-9, ...film.cells.flatMap((_, cell) => gaps(cell).map(Math.abs)));
  const [more, less] = [themed("--more"), themed("--less")];
  track.caption.textContent = `Difference (largest ${figure(largest > 1e-9 ? largest : 0)})`;
  return (cell) =>
    gaps(cell).map((gap) => ({ colour: gap > 0 ? more : less, strength: Math.abs(gap) / largest }));
}

function disc(context, radius) {
  context.beginPath();
  context.arc(0, 0, radius, 0, 2 * Math.PI);
  context.fill();
}

function outlined(context, path, colour) {
  Object.assign(context, { fillStyle: colour, strokeStyle: "#10131c", lineWidth: 0.06 });
  context.fill(path);
  context.stroke(path);
}

function drawPacman(context) {
  outlined(context, new Path2D("M-.08 0L.34 -.24A.42 .42 0 1 0 .34 .24Z"), PAGE.colours.pacman);
}

function drawGhost(context, ghost) {
  const sheet = "M-.38 .42V-.04A.38 .38 0 0 1 .38 -.04V.42L.19 .28L0 .42L-.19 .28Z";
  outlined(context, new Path2D(sheet), ghostColour(ghost));
  context.scale(0.04, 0.04);
  Object.assign(context, { fillStyle: "#10131c", font: "bold 13px sans-serif", textAlign: "center" });
  context.fillText(ghost + view.firstGhost, 0, 4);
}

const CHART_MARGIN = 40;

function drawChart(canvas, tracks, { film, step }) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const context = pen(canvas, width, height);
  const highest = Math.max(...tracks.map((track) => track.distances.reduce((a, b) => Math.max(a, b))));
  const top = Math.max(0.1, Math.ceil(highest * 10) / 10);
  const x = (k) => CHART_MARGIN + (k / (film.steps.length - 1)) * (width - CHART_MARGIN - 2);
  const y = (value) => 8 + (1 - value / top) * (height - 28);
  const line = (points, colour, dashes = [], lineWidth = 1) => {
    Object.assign(context, { strokeStyle: colour, lineWidth, lineJoin: "round" });
    context.setLineDash(dashes);
    context.beginPath();
    for (const point of points) context.lineTo(...point);
    context.stroke();
  };
  Object.assign(context, { fillStyle: themed("--quiet"), font: "12px sans-serif", textAlign: "right" });
  for (const value of [0, top / 2, top]) {
    line([[CHART_MARGIN, y(value)], [width, y(value)]], themed("--line"));
    context.fillText(value.toFixed(2), CHART_MARGIN - 6, y(value) + 4);
  }
  context.fillText(`turn ${film.steps.at(-1).turn}`, width, height - 3);
  context.fillText("0", CHART_MARGIN + 4, height - 3);
  line([[x(step), y(0)], [x(step), y(top)]], themed("--ink"));
  tracks.forEach((track, k) => {
    const points = track.distances.map((value, index) => [x(index), y(value)]);
    line(points, lineColour(k), DASHES[LINE_STYLES[k % 3]], 2);
  });
}

const lineColour = (k) => themed(["--less", "--more", "--quiet"][(k + Math.floor(k / 3)) % 3]);
