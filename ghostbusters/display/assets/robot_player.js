// Playing a robot's run: the buttons, the keys, and which frame is shown.

const MILLISECONDS_A_FRAME = 60;

const element = (id) => document.getElementById(id);
const run = JSON.parse(element("data").textContent);
const last = run.frames.length - 1;
let now = 0;
let timer = null;

function describe(frame) {
  const seen = frame.seen.length;
  return [
    seen ? `${seen} ${seen === 1 ? "landmark" : "landmarks"} seen` : "nothing seen",
    `the 95% region reaches ${frame.region[0].toFixed(2)} m`,
    frame.truth && `error ${frame.error.toFixed(2)} m`,
    frame.recovered && "recovered: a rival cloud took over",
  ].filter(Boolean).join(" · ");
}

function show(index = now) {
  now = Math.min(last, Math.max(0, index));
  const frame = run.frames[now];
  const time = Object.assign(document.createElement("b"), { textContent: clock(frame.seconds) });
  element("status").replaceChildren(time, describe(frame));
  element("scrubber").value = now;
  element("scrubber").setAttribute("aria-valuetext", clock(frame.seconds));
  drawMap(element("map"), run, now, { closeUp: element("close").checked, showTruth: element("truth").checked });
  drawErrors(element("errors"), run, now);
}

function pause() {
  clearInterval(timer);
  timer = null;
  element("play").textContent = "Play";
}

function playOrPause() {
  if (timer) return pause();
  if (now === last) show(0);
  element("play").textContent = "Pause";
  timer = setInterval(() => (now === last ? pause() : show(now + 1)), MILLISECONDS_A_FRAME);
}

function goTo(index) {
  pause();
  show(index);
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  show();
}

const KEYS = {
  ArrowLeft: () => goTo(now - 1),
  ArrowRight: () => goTo(now + 1),
  Home: () => goTo(0),
  End: () => goTo(last),
  " ": playOrPause,
};

addEventListener("keydown", (event) => {
  const pressesAControl = event.key === " " && event.target.matches("button, [type=checkbox]");
  if (!KEYS[event.key] || pressesAControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
addEventListener("resize", () => show());
element("back").onclick = KEYS.ArrowLeft;
element("forward").onclick = KEYS.ArrowRight;
element("play").onclick = playOrPause;
element("scrubber").max = last;
element("scrubber").oninput = (event) => goTo(Number(event.target.value));
element("close").onchange = element("truth").onchange = () => show();
element("theme").onclick = () => setTheme(document.documentElement.dataset.theme !== "dark");
element("errors").onclick = (event) => {
  const seconds = secondsAt(element("errors"), run, event.offsetX);
  const index = run.frames.findIndex((frame) => frame.seconds >= seconds);
  goTo(index < 0 ? last : index);
};

for (const part of document.querySelectorAll(".scored")) part.hidden = !run.frames.some((frame) => frame.truth);
setTheme(matchMedia("(prefers-color-scheme: dark)").matches);
