// The chart of each approximate filter's distance from exact inference.

/** The room for the labels on each side of the plot, in pixels. */
const CHART_MARGIN = { left: 40, right: 2, top: 8, bottom: 20 };
const LINE_DASHES = { solid: [], dashed: [7, 4], dotted: [2, 3] };
const LINE_COLOURS = ["less", "more", "quiet"];

/** Return the look of the chart's nth line. The first nine lines all look different. */
function lineStyle(n) {
  return {
    pattern: Object.keys(LINE_DASHES)[n % 3],
    colour: themeColour(LINE_COLOURS[(n + Math.floor(n / 3)) % 3]),
  };
}

/** Draw the chart and its key, or hide them if no track was compared with exact inference. */
function drawDistances() {
  const tracks = view.film.tracks.filter((track) => track.distances.length);
  byId("distance").hidden = !tracks.length;
  if (!tracks.length) return;
  drawChart(byId("chart"), tracks);
  const entries = tracks.map((track, n) => {
    const { pattern, colour } = lineStyle(n);
    const sample = element("span", { className: "stroke" });
    sample.style.borderTopStyle = pattern;
    sample.style.borderTopColor = colour;
    return element("span", {}, sample, `${track.name} ${track.distances[player.step].toFixed(3)}`);
  });
  const unit = element("span", {}, "Total variation, averaged over the ghosts.");
  byId("chart-key").replaceChildren(...entries, unit);
}

function drawChart(canvas, tracks) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const { left, right, top, bottom } = CHART_MARGIN;
  const context = scaledContext(canvas, width, height);
  const largest = tracks.flatMap((track) => track.distances).reduce((a, b) => Math.max(a, b));
  const axisTop = Math.max(0.1, Math.ceil(largest * 10) / 10);
  const xOf = (step) => left + (step / player.lastStep) * (width - left - right);
  const yOf = (distance) => top + (1 - distance / axisTop) * (height - top - bottom);

  context.fillStyle = themeColour("quiet");
  context.font = "12px sans-serif";
  context.textAlign = "right";
  for (const distance of [0, axisTop / 2, axisTop]) {
    const y = yOf(distance);
    drawLine(context, [[left, y], [width, y]], themeColour("line"));
    context.fillText(distance.toFixed(2), left - 6, y + 4);
  }
  context.fillText("0", left + 4, height - 3);
  context.fillText(`turn ${view.film.steps.at(-1).turn}`, width, height - 3);

  const now = xOf(player.step);
  drawLine(context, [[now, yOf(0)], [now, yOf(axisTop)]], themeColour("ink"));
  tracks.forEach((track, n) => {
    const { pattern, colour } = lineStyle(n);
    const points = track.distances.map((distance, step) => [xOf(step), yOf(distance)]);
    drawLine(context, points, colour, LINE_DASHES[pattern], 2);
  });
}

function drawLine(context, points, colour, dashes = [], lineWidth = 1) {
  Object.assign(context, { strokeStyle: colour, lineWidth, lineJoin: "round" });
  context.setLineDash(dashes);
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
}

/** Go to the step under a click on the chart. */
function onChartClick(event) {
  const plotWidth = event.target.clientWidth - CHART_MARGIN.left - CHART_MARGIN.right;
  const share = (event.offsetX - CHART_MARGIN.left) / plotWidth;
  player.seek(Math.round(share * player.lastStep));
}
