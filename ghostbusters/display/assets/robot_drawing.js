// Drawing one frame of a robot's run: the map, and the chart of its error.
//
// A `position` is [x, y] in metres, and a `point` is [x, y] in a canvas's CSS pixels.

/** The width of the close-up view, in metres. */
const CLOSE_UP_SIZE = 1.5;
/** The empty border around everything on the map, in metres. */
const MAP_BORDER = 0.6;
/** In m/s. A track that moves faster was carried or corrected, and is drawn with a gap. */
const TOP_SPEED = 0.4;

/** The room for the labels on each side of the chart, in pixels. */
const CHART_MARGIN = { left: 36, right: 8, top: 8, bottom: 30 };
/** The ends of the chart's logarithmic axis, in metres. */
const CHART_RANGE = { low: 0.005, high: 10 };

/** Return a duration in minutes and seconds, such as "2:05". */
function clock(seconds) {
  const rest = String(Math.floor(seconds % 60)).padStart(2, "0");
  return `${Math.floor(seconds / 60)}:${rest}`;
}

/** Clear a canvas, and return a context that draws in CSS pixels and is sharp on any screen. */
function clearedContext(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "11px system-ui, sans-serif";
  context.lineJoin = "round";
  return context;
}

/** Draw a line through the points, in a colour of the theme. A null leaves a gap. */
function drawLine(context, points, colourName, { width = 1, alpha = 1, dashes = [] } = {}) {
  context.beginPath();
  points.forEach((point, index) => {
    if (!point) return;
    if (points[index - 1]) context.lineTo(...point);
    else context.moveTo(...point);
  });
  context.strokeStyle = themeColour(colourName);
  context.lineWidth = width;
  context.globalAlpha = alpha;
  context.setLineDash(dashes);
  context.stroke();
}

/** Fill the path that `tracePath` adds to the context. */
function fillPath(context, colourName, alpha, tracePath) {
  context.beginPath();
  tracePath();
  context.fillStyle = themeColour(colourName);
  context.globalAlpha = alpha;
  context.fill();
}

function drawLabel(context, text, x, y, align) {
  context.fillStyle = themeColour("quiet");
  context.globalAlpha = 1;
  context.textAlign = align;
  context.fillText(text, x, y);
}

/** Return round numbers from `low` to `high`, at the first spacing that gives at most `most`. */
function ticks(low, high, most, spacings) {
  const smallestSpacing = (high - low) / most;
  const spacing = spacings.find((candidate) => candidate >= smallestSpacing) ?? smallestSpacing;
  const first = Math.ceil(low / spacing);
  const count = Math.floor(high / spacing) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * spacing);
}

// The map.

/** Return two opposite corners of a box around the landmarks and all but the track's outliers. */
function roomCorners(run) {
  const [xs, ys] = [0, 1].map((axis) => {
    const track = run.frames.map((frame) => (frame.truth ?? frame.estimate)[axis]);
    track.sort((a, b) => a - b);
    const outliers = Math.floor(track.length / 100);
    const landmarks = run.landmarks.map((position) => position[axis]);
    const ends = [track[outliers], track.at(-1 - outliers), ...landmarks];
    return { low: Math.min(...ends), high: Math.max(...ends) };
  });
  return [[xs.low, ys.low], [xs.high, ys.high]];
}

/** Return the { centre, size } of the map along x and along y. It holds the room and the cloud. */
function mapExtent(run, frame, closeUp) {
  if (closeUp) return frame.estimate.slice(0, 2).map((centre) => ({ centre, size: CLOSE_UP_SIZE }));
  const positions = [...roomCorners(run), ...frame.particles];
  // The map keeps the size of the first cloud for as long as that cloud is still wide.
  if (frame.isOpening) positions.push(...run.frames[0].particles);
  return [0, 1].map((axis) => {
    const coordinates = positions.map((position) => position[axis]);
    const low = Math.min(...coordinates);
    const high = Math.max(...coordinates);
    return { centre: (low + high) / 2, size: high - low + 2 * MAP_BORDER };
  });
}

/** Return the map's `scale` in pixels to the metre, and `pointOf(position)`. */
function projection(canvas, [alongX, alongY]) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const scale = Math.min(width / alongX.size, height / alongY.size);
  const pointOf = ([x, y]) => [
    width / 2 + scale * (x - alongX.centre),
    height / 2 - scale * (y - alongY.centre),
  ];
  return { scale, pointOf };
}

function drawMap(canvas, run, now, { closeUp, showTruth }) {
  const context = clearedContext(canvas);
  const frame = run.frames[now];
  const extent = mapExtent(run, frame, closeUp);
  const { scale, pointOf } = projection(canvas, extent);
  drawGrid(context, extent, scale, pointOf);

  const framesSoFar = run.frames.slice(0, now + 1);
  if (showTruth) {
    drawLine(context, trackPoints(framesSoFar, "truth", pointOf), "ink", { alpha: 0.5 });
  }
  const estimates = trackPoints(framesSoFar, "estimate", pointOf);
  drawLine(context, estimates, "more", { width: 1.5, alpha: 0.75 });

  const centre = pointOf(frame.estimate);
  for (const landmark of frame.seen) {
    drawLine(context, [centre, pointOf(landmark)], "landmark", { dashes: [4, 4] });
  }
  for (const [x, y] of run.landmarks.map(pointOf)) {
    fillPath(context, "landmark", 1, () => {
      context.moveTo(x, y - 7);
      context.lineTo(x + 6, y + 4);
      context.lineTo(x - 6, y + 4);
    });
  }

  const [longAxis, shortAxis, direction] = frame.region;
  fillPath(context, "less", 0.18, () => {
    context.ellipse(...centre, longAxis * scale, shortAxis * scale, -direction, 0, 2 * Math.PI);
  });
  const dot = frame.isOpening ? 4 : 2.5;
  fillPath(context, "less", 0.8, () => {
    for (const [x, y] of frame.particles.map(pointOf)) {
      context.rect(x - dot / 2, y - dot / 2, dot, dot);
    }
  });
  if (showTruth && frame.truth) drawRobot(context, pointOf(frame.truth), frame.truth[2], "ink", 8);
  drawRobot(context, centre, frame.estimate[2], "more", 5);
}

function drawGrid(context, [alongX, alongY], scale, pointOf) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const gridLines = (centre, pixels) => {
    const reach = pixels / scale / 2;
    return ticks(centre - reach, centre + reach, pixels / 40, [0.25, 0.5, 1, 2, 5, 10]);
  };
  const inMetres = (coordinate) => Number(coordinate.toFixed(2));
  for (const x of gridLines(alongX.centre, width)) {
    const [left] = pointOf([x, 0]);
    drawLine(context, [[left, 0], [left, height]], "line", { alpha: 0.6 });
    if (left > 40) drawLabel(context, inMetres(x), left + 3, height - 4, "left");
  }
  for (const y of gridLines(alongY.centre, height)) {
    const [, top] = pointOf([0, y]);
    drawLine(context, [[0, top], [width, top]], "line", { alpha: 0.6 });
    if (top > 14) drawLabel(context, `${inMetres(y)} m`, 3, top - 3, "left");
  }
}

/** Return the points of the frames' "truth" or "estimate", with a null for each gap or jump. */
function trackPoints(frames, kind, pointOf) {
  const points = [];
  frames.forEach((frame, index) => {
    const pose = frame[kind];
    const previous = frames[index - 1];
    if (pose && previous?.[kind]) {
      const moved = Math.hypot(pose[0] - previous[kind][0], pose[1] - previous[kind][1]);
      const possible = 0.2 + TOP_SPEED * (frame.seconds - previous.seconds);
      if (moved > possible) points.push(null);
    }
    points.push(pose ? pointOf(pose) : null);
  });
  return points;
}

/** Draw a circle with a line that shows the heading. */
function drawRobot(context, [x, y], heading, colourName, radius) {
  const toward = (angle, length) => [x + length * Math.cos(angle), y - length * Math.sin(angle)];
  const circle = Array.from({ length: 25 }, (_, k) => toward(heading + (k * Math.PI) / 12, radius));
  drawLine(context, [...circle, toward(heading, radius + 9)], colourName, { width: 2 });
}

// The chart.

/** Return the time at a horizontal offset on the chart. */
function secondsAt(canvas, run, offsetX) {
  const plotWidth = canvas.clientWidth - CHART_MARGIN.left - CHART_MARGIN.right;
  return ((offsetX - CHART_MARGIN.left) / plotWidth) * run.frames.at(-1).seconds;
}

function drawErrors(canvas, run, now) {
  const context = clearedContext(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const { left, right, top, bottom } = CHART_MARGIN;
  const { low, high } = CHART_RANGE;
  const duration = run.frames.at(-1).seconds || 1;
  const baseline = height - bottom;
  const xOf = (seconds) => left + (seconds / duration) * (width - left - right);
  const yOf = (metres) => {
    const share = clamp(Math.log(metres / low) / Math.log(high / low), 0, 1);
    return baseline - share * (baseline - top);
  };
  const verticalAt = (frame) => [[xOf(frame.seconds), top], [xOf(frame.seconds), baseline]];

  for (const metres of [0.01, 0.1, 1, 10]) {
    drawLine(context, [[left, yOf(metres)], [width - right, yOf(metres)]], "line");
    drawLabel(context, metres, left - 5, yOf(metres) + 4, "right");
  }
  for (const seconds of ticks(0, duration, width / 70, [10, 30, 60, 120, 300, 600, 1800, 3600])) {
    drawLabel(context, clock(seconds), Math.min(xOf(seconds), width - 16), height - 4, "center");
  }

  // The reach of the 95% region is an area, and the frames with a sighting are a bar beneath it.
  fillPath(context, "less", 0.25, () => {
    context.moveTo(xOf(run.frames[0].seconds), baseline);
    for (const frame of run.frames) context.lineTo(xOf(frame.seconds), yOf(frame.region[0]));
    context.lineTo(xOf(duration), baseline);
  });
  fillPath(context, "landmark", 1, () => {
    for (const frame of run.frames) {
      if (frame.seen.length) context.rect(xOf(frame.seconds) - 0.5, baseline + 4, 1, 6);
    }
  });
  for (const frame of run.frames.filter((frame) => frame.recovered)) {
    drawLine(context, verticalAt(frame), "recovery", { width: 1.5, dashes: [4, 3] });
  }
  const errorPoint = (frame) => (frame.truth ? [xOf(frame.seconds), yOf(frame.error)] : null);
  drawLine(context, run.frames.map(errorPoint), "more", { width: 1.25 });
  drawLine(context, verticalAt(run.frames[now]), "ink", { width: 1.5 });
}
