// Drawing a maze on a canvas, with a track's beliefs as a heat map. One unit is one cell.

/** A belief of this size or more gets the full colour. */
const FULL_HEAT = 0.4;
/** A difference between two beliefs that is below this is only round-off. */
const ROUND_OFF = 1e-9;

const OUTLINE_COLOUR = "#10131c";
const PACMAN_SHAPE = new Path2D("M-.08 0L.34 -.24A.42 .42 0 1 0 .34 .24Z");
const GHOST_SHAPE = new Path2D("M-.38 .42V-.04A.38 .38 0 0 1 .38 -.04V.42L.19 .28L0 .42L-.19 .28Z");
/** An arrow that enters a cell from the west. */
const ARROW_SHAPE = new Path2D("M-.95 -.07H-.56V-.2L-.24 0L-.56 .2V.07H-.95Z");

/** Return how strongly to colour a probability. The square root keeps a thin belief visible. */
function heat(probability) {
  return Math.sqrt(clamp(probability / FULL_HEAT, 0, 1));
}

/** Clear a canvas, and return a sharp context that is `width` × `height` units in size. */
function scaledContext(canvas, width, height) {
  const scale = Math.max(1, Math.round((canvas.clientWidth * devicePixelRatio) / width));
  canvas.width = width * scale;
  canvas.height = height * scale;
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  return context;
}

/** Call `drawAtOrigin` with the context's origin moved to the centre of a cell. */
function inCell(context, [x, y], drawAtOrigin) {
  context.save();
  context.translate(x + 0.5, view.film.height - y - 0.5);
  drawAtOrigin();
  context.restore();
}

function drawMaze(canvas, track) {
  const { film, slots } = view;
  const { pacman, truth } = film.steps[player.step];
  const context = scaledContext(canvas, film.width, film.height);
  context.fillStyle = themeColour("wall");
  context.fillRect(0, 0, film.width, film.height);
  context.fillStyle = themeColour("floor");
  for (const [x, y] of film.cells) context.fillRect(x, film.height - 1 - y, 1, 1);

  const layersIn = track.isDifference ? differenceLayers(track) : beliefLayers(track);
  film.cells.forEach((position, cell) => {
    inCell(context, position, () => drawLayers(context, layersIn(cell)));
  });
  if (track === view.track && slots.length) drawReason(context);

  for (const slot of truth ? slots : []) {
    if (byId("truth").checked || isJail(truth[slot])) {
      inCell(context, truth[slot], () => drawGhost(context, slot));
    }
  }
  inCell(context, pacman, () => drawShape(context, PACMAN_SHAPE, PAGE.colours.pacman));
  inCell(context, film.cells[view.cell], () => {
    context.strokeStyle = themeColour("ink");
    context.lineWidth = view.pinned ? 0.16 : 0.07;
    context.strokeRect(-0.47, -0.47, 0.94, 0.94);
  });
}

/** Return a function from a cell to a { colour, strength } for each ghost that is shown. */
function beliefLayers(track) {
  return (cell) =>
    view.slots.map((slot) => ({
      colour: ghostColour(view.film, slot),
      strength: heat(track.belief(player.step, slot, cell)),
    }));
}

/** Return the same for differences. They are scaled to the largest, so a small error shows too. */
function differenceLayers(track) {
  const largest = largestDifference(track);
  const tooMuch = themeColour("more");
  const tooLittle = themeColour("less");
  return (cell) =>
    view.slots.map((slot) => {
      const difference = track.belief(player.step, slot, cell);
      return {
        colour: difference > 0 ? tooMuch : tooLittle,
        strength: largest ? Math.abs(difference) / largest : 0,
      };
    });
}

function largestDifference(track) {
  let largest = 0;
  for (const slot of view.slots) {
    for (const cell of view.film.cells.keys()) {
      largest = Math.max(largest, Math.abs(track.belief(player.step, slot, cell)));
    }
  }
  return largest < ROUND_OFF ? 0 : largest;
}

/** Fill a cell with its strongest layer, and draw the next two as dots within it. */
function drawLayers(context, layers) {
  const visible = layers.filter((layer) => layer.strength > 0.02);
  visible.sort((a, b) => b.strength - a.strength);
  visible.slice(0, 3).forEach(({ colour, strength }, rank) => {
    context.fillStyle = colour;
    context.globalAlpha = strength;
    context.beginPath();
    if (rank === 0) context.rect(-0.5, -0.5, 1, 1);
    else context.arc(0, 0, 0.42 - 0.13 * rank, 0, 2 * Math.PI);
    context.fill();
  });
}

/** Draw what the explanation speaks of: the distance from Pacman, or the moves into the cell. */
function drawReason(context) {
  const subject = chosenSubject();
  const { film, track, step, slot, cell } = subject;
  const { half, pacman, readings } = film.steps[step];
  const position = film.cells[cell];
  if (isJail(position) || half === track.skip) return;
  if (half === "observe" && readings[slot] !== null) {
    inCell(context, position, () => drawDistance(context, position, pacman));
  } else if (half === "elapse" && track.moveChanges) {
    for (const { origin } of inflows(subject).filter((flow) => flow.origin !== cell)) {
      inCell(context, position, () => drawArrow(context, film.cells[origin], position));
    }
  }
}

/** Draw a dashed line from a cell to Pacman, first up or down and then across. */
function drawDistance(context, [x, y], [pacmanX, pacmanY]) {
  context.beginPath();
  context.moveTo(0, 0);
  context.lineTo(0, y - pacmanY);
  context.lineTo(pacmanX - x, y - pacmanY);
  // The solid line underneath keeps the dashes visible where they cross a wall.
  context.lineWidth = 0.08;
  context.strokeStyle = themeColour("floor");
  context.stroke();
  context.strokeStyle = themeColour("ink");
  context.setLineDash([0.25, 0.25]);
  context.stroke();
}

function drawArrow(context, [fromX, fromY], [toX, toY]) {
  context.rotate(Math.atan2(fromY - toY, toX - fromX));
  context.fillStyle = themeColour("ink");
  context.fill(ARROW_SHAPE);
}

function drawShape(context, shape, colour) {
  context.fillStyle = colour;
  context.strokeStyle = OUTLINE_COLOUR;
  context.lineWidth = 0.06;
  context.fill(shape);
  context.stroke(shape);
}

function drawGhost(context, slot) {
  drawShape(context, GHOST_SHAPE, ghostColour(view.film, slot));
  context.scale(0.04, 0.04); // Browsers do not draw a font of less than one pixel well.
  context.fillStyle = OUTLINE_COLOUR;
  context.font = "bold 13px sans-serif";
  context.textAlign = "center";
  context.fillText(ghostNumber(view.film, slot), 0, 4);
}
