// Playing a robot's run. `PAGE` has its landmarks and its frames, and each frame is one step.

const MILLISECONDS_PER_FRAME = 60;
/** The first cloud collapses within a few frames, so those are played slowly. */
const MILLISECONDS_FOR_FIRST_FRAMES = [2000, 1000, 700, 500, 350, 250, 150];
/** A cloud is wide while its 95% region reaches further than this many metres. */
const WIDE_CLOUD = 1;

const player = new Player(draw, millisecondsAt);

function millisecondsAt(step) {
  const collapsesNext = PAGE.frames[step].isOpening && !PAGE.frames[step + 1]?.isOpening;
  const usual = MILLISECONDS_FOR_FIRST_FRAMES[step] ?? MILLISECONDS_PER_FRAME;
  return collapsesNext ? Math.max(1000, usual) : usual;
}

/** Set `isOpening` on the frames before the cloud first becomes narrow. */
function markOpeningFrames() {
  for (const frame of PAGE.frames) {
    if (frame.region[0] <= WIDE_CLOUD) return;
    frame.isOpening = true;
  }
}

function describeFrame(frame) {
  const seen = frame.seen.length;
  const phrases = [
    seen ? `${seen} ${seen === 1 ? "landmark" : "landmarks"} seen` : "nothing seen",
    `the 95% region reaches ${frame.region[0].toFixed(2)} m`,
  ];
  if (frame.truth) phrases.push(`error ${frame.error.toFixed(2)} m`);
  if (frame.recovered) phrases.push("recovered: a rival cloud took over");
  return phrases.join(" · ");
}

/** Return the sentences under the map, which say why the cloud has its shape. */
function describeCloud(step) {
  const sightings = PAGE.frames.slice(0, step + 1).flatMap((frame) => frame.seen);
  const landmarksSeen = new Set(sightings.map(String)).size;
  if (landmarksSeen === 1 && PAGE.frames[step].isOpening) {
    return (
      "The robot has seen only one landmark. That tells it how far away the landmark is, but " +
      "not from which side it is looking. So the particles lie on a ring around the landmark."
    );
  }
  return (
    "Each particle is a guess at where the robot is. Moving spreads the guesses, and each " +
    "sighting of a landmark favours those that fit it."
  );
}

function draw() {
  const frame = PAGE.frames[player.step];
  byId("status").replaceChildren(element("b", {}, clock(frame.seconds)), describeFrame(frame));
  byId("scrubber").ariaValueText = clock(frame.seconds);
  byId("cloud").textContent = describeCloud(player.step);
  const options = { closeUp: byId("close").checked, showTruth: byId("truth").checked };
  drawMap(byId("map"), PAGE, player.step, options);
  drawErrors(byId("errors"), PAGE, player.step);
}

/** Go to the time under a click on the chart. */
function onChartClick(event) {
  const seconds = secondsAt(byId("errors"), PAGE, event.offsetX);
  const step = PAGE.frames.findIndex((frame) => frame.seconds >= seconds);
  player.seek(step < 0 ? player.lastStep : step);
}

function start() {
  markOpeningFrames();
  const hasTruth = PAGE.frames.some((frame) => frame.truth);
  for (const part of document.querySelectorAll(".scored")) part.hidden = !hasTruth;
  byId("close").onchange = draw;
  byId("truth").onchange = draw;
  byId("errors").onclick = onChartClick;
  addEventListener("resize", draw);
  setUpTheme(draw);
  player.load(PAGE.frames.length, 0);
}

start();
