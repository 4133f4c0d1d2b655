// Drawing one frame of a robot's run: the map, and the chart of its error.

const CLOSE_UP = 1.5; // Metres across.
const FASTEST = 0.4; // In m/s. A track that moves faster was carried or corrected, and is drawn broken.
const CHART = { left: 36, right: 8, top: 8, bottom: 30, low: 0.005, high: 10 };

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const clock = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** A cleared canvas's context, which draws in CSS pixels and is sharp on any screen. */
function cleared(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  pen.lineJoin = "round";
  return { pen, width, height };
}

/** A line through the points. A null breaks it. */
function stroke(pen, points, name, { width = 1, alpha = 1, dashes = [] } = {}) {
  pen.beginPath();
  points.forEach((point, k) => point && (points[k - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
  Object.assign(pen, { strokeStyle: colour(name), lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dashes);
  pen.stroke();
}

function fill(pen, name, alpha, trace) {
  pen.beginPath();
  trace();
  Object.assign(pen, { fillStyle: colour(name), globalAlpha: alpha });
  pen.fill();
}

function label(pen, text, x, y, align) {
  Object.assign(pen, { fillStyle: colour("quiet"), globalAlpha: 1, textAlign: align });
  pen.fillText(text, x, y);
}

/** Round numbers from low to high: at most `most` of them, at the smallest of these spacings. */
function ticks(low, high, most, spacings) {
  const spacing = spacings.find((one) => (high - low) / one <= most) ?? (high - low) / most;
  const first = Math.ceil(low / spacing);
  return Array.from({ length: Math.floor(high / spacing) - first + 1 }, (_, k) => (first + k) * spacing);
}

/** The centre and the size of a box around the landmarks and nearly all of the track. */
function roomOf(run) {
  return [0, 1].map((axis) => {
    const track = run.frames.map((frame) => (frame.truth ?? frame.estimate)[axis]).sort((a, b) => a - b);
    const spare = Math.floor(track.length / 100);
    const ends = [track[spare], track.at(-1 - spare), ...run.landmarks.map((place) => place[axis])];
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return { centre: (low + high) / 2, size: high - low + 1.2 };
  });
}

function drawMap(canvas, run, now, { closeUp, showTruth }) {
  const { pen, width, height } = cleared(canvas);
  const frame = run.frames[now];
  const [across, up] = closeUp ? frame.estimate.map((centre) => ({ centre, size: CLOSE_UP })) : roomOf(run);
  const scale = Math.min(width / across.size, height / up.size);
  const at = ([x, y]) => [width / 2 + scale * (x - across.centre), height / 2 - scale * (y - up.centre)];

  const lines = ({ centre }, pixels) =>
    ticks(centre - pixels / scale / 2, centre + pixels / scale / 2, pixels / 40, [0.25, 0.5, 1, 2, 5, 10]);
  for (const x of lines(across, width)) {
    const [left] = at([x, 0]);
    stroke(pen, [[left, 0], [left, height]], "line", { alpha: 0.6 });
    if (left > 40) label(pen, `${+x.toFixed(2)}`, left + 3, height - 4, "left");
  }
  for (const y of lines(up, height)) {
    const [, top] = at([0, y]);
    stroke(pen, [[0, top], [width, top]], "line", { alpha: 0.6 });
    if (top > 14) label(pen, `${+y.toFixed(2)} m`, 3, top - 3, "left");
  }

  const track = (key) =>
    run.frames.slice(0, now + 1).flatMap((one, k) => {
      const [place, before] = [one[key], run.frames[k - 1]?.[key]];
      const reach = 0.2 + FASTEST * (one.seconds - run.frames[k - 1]?.seconds);
      const jumped = place && before && Math.hypot(place[0] - before[0], place[1] - before[1]) > reach;
      return jumped ? [null, at(place)] : [place && at(place)];
    });
  if (showTruth) stroke(pen, track("truth"), "ink", { alpha: 0.5 });
  stroke(pen, track("estimate"), "more", { width: 1.5, alpha: 0.75 });
  for (const place of frame.seen) stroke(pen, [at(frame.estimate), at(place)], "landmark", { dashes: [4, 4] });
  for (const [x, y] of run.landmarks.map(at)) {
    fill(pen, "landmark", 1, () => [[0, -7], [6, 4], [-6, 4]].forEach(([dx, dy]) => pen.lineTo(x + dx, y + dy)));
  }

  const [long, short, direction] = frame.region;
  fill(pen, "less", 0.18, () => pen.ellipse(...at(frame.estimate), long * scale, short * scale, -direction, 0, 7));
  fill(pen, "less", 0.8, () => frame.particles.map(at).forEach(([x, y]) => pen.rect(x - 1.25, y - 1.25, 2.5, 2.5)));
  const robot = (pose, name, radius) => {
    const [x, y] = at(pose);
    const rim = (angle, length) => [x + length * Math.cos(angle), y - length * Math.sin(angle)];
    const circle = Array.from({ length: 25 }, (_, k) => rim(pose[2] + (k * Math.PI) / 12, radius));
    stroke(pen, [...circle, rim(pose[2], radius + 9)], name, { width: 2 });
  };
  if (showTruth && frame.truth) robot(frame.truth, "ink", 8);
  robot(frame.estimate, "more", 5);
}

/** The time under a horizontal position on the chart. */
function secondsAt(canvas, run, x) {
  return ((x - CHART.left) / (canvas.clientWidth - CHART.left - CHART.right)) * run.frames.at(-1).seconds;
}

function drawErrors(canvas, run, now) {
  const { pen, width, height } = cleared(canvas);
  const { left, right, top, bottom, low, high } = CHART;
  const [end, floor] = [run.frames.at(-1).seconds || 1, height - bottom];
  const x = (seconds) => left + (seconds / end) * (width - left - right);
  const y = (metres) =>
    floor - (floor - top) * Math.min(1, Math.max(0, Math.log(metres / low) / Math.log(high / low)));
  const upright = (frame) => [[x(frame.seconds), top], [x(frame.seconds), floor]];

  for (const metres of [0.01, 0.1, 1, 10]) {
    stroke(pen, [[left, y(metres)], [width - right, y(metres)]], "line");
    label(pen, `${metres}`, left - 5, y(metres) + 4, "right");
  }
  for (const seconds of ticks(0, end, width / 70, [10, 30, 60, 120, 300, 600, 1800, 3600])) {
    label(pen, clock(seconds), Math.min(x(seconds), width - 16), height - 4, "center");
  }
  fill(pen, "less", 0.25, () => {
    pen.moveTo(x(run.frames[0].seconds), floor);
    for (const frame of run.frames) pen.lineTo(x(frame.seconds), y(frame.region[0]));
    pen.lineTo(x(end), floor);
  });
  fill(pen, "landmark", 1, () => {
    for (const frame of run.frames) if (frame.seen.length) pen.rect(x(frame.seconds) - 0.5, floor + 4, 1, 6);
  });
  for (const frame of run.frames) if (frame.recovered) stroke(pen, upright(frame), "recovery", { width: 1.5, dashes: [4, 3] });
  stroke(pen, run.frames.map((frame) => frame.truth && [x(frame.seconds), y(frame.error)]), "more", { width: 1.25 });
  stroke(pen, upright(run.frames[now]), "ink", { width: 1.5 });
}
