// The page's state, and the controls that change it.

const HALVES = {
  start: "Start: a uniform belief, before the first reading.",
  elapse: "Elapse: the ghosts have moved, and the belief spreads.",
  observe: "Observe: each cell is weighed by the reading.",
  choose: "The beliefs that your agent was given.",
};

const MOST_ACROSS = 4;

/** What is on show. `slots` are the ghosts that are switched on, and `cell` the chosen one. */
const view = { film: null, step: 0, cell: 0, slots: [], truth: false, panels: [], timer: null };

async function openSection(section) {
  pause();
  PAGE.sections.forEach((one) => one.tab?.setAttribute("aria-current", one === section));
  byId("notes").className = "card";
  byId("notes").replaceChildren(...section.notes.map(noteElement));
  const film = section.film;
  if (film && !film.indexOf) await unpack(film);
  view.film = film;
  view.firstGhost = section.first_ghost;
  byId("player").hidden = !film;
  if (!film) return;

  const failed = section.passed === false;
  const compared = failed && film.tracks.length === 2;
  const tracks = compared ? [...film.tracks, difference(film.tracks)] : film.tracks;
  view.step = failed ? film.steps.length - 1 : 0;
  view.slots = film.ghosts.map((_, slot) => slot);
  view.cell = strongestCell(tracks.at(-1), failed ? view.step : 1);
  byId("player").className = tracks.length === 1 ? "lone" : "";
  view.panels = tracks.map(makePanel);
  byId("panels").replaceChildren(...view.panels.map((panel) => panel.card));
  const across = tracks.length > MOST_ACROSS ? Math.ceil(tracks.length / 2) : tracks.length;
  byId("panels").style.setProperty("--across", across);
  byId("ghosts").replaceChildren(...film.ghosts.map(ghostSwitch));
  byId("legend").replaceChildren(...legend(compared));
  byId("losses").replaceChildren(...film.tracks.filter((track) => track.losses).map(lossSummary));
  byId("truth-switch").hidden = !film.steps[0].truth;
  byId("scrubber").max = film.steps.length - 1;
  draw();
}

function noteElement(text) {
  if (/^(Your code printed| {2}File |By hand|WRONG |\(percent)/m.test(text)) return element("pre", { className: "note" }, text);
  return element("p", { className: text.startsWith("Likely cause") ? "note cause" : "note" }, text);
}

function strongestCell(track, step) {
  const size = (cell) => Math.max(...view.slots.map((s) => Math.abs(track.chance(step, s, cell))));
  const better = (best, [, y], cell) => (y > 1 && size(cell) > size(best) ? cell : best);
  return view.film.cells.reduce(better, 0);
}

function makePanel(track) {
  const { width, height } = view.film;
  const canvas = element("canvas", { role: "img", ariaLabel: `Heat map: ${track.name}` });
  canvas.onpointermove = canvas.onpointerdown = (event) => {
    const x = Math.floor((event.offsetX / canvas.clientWidth) * width);
    const y = height - 1 - Math.floor((event.offsetY / canvas.clientHeight) * height);
    chooseCell([x, y]);
  };
  track.caption = element("figcaption", {}, track.name);
  const news = element("p", { className: "news", hidden: !view.film.tracks.some((one) => one.losses) });
  return { track, canvas, news, card: element("figure", { className: "card" }, track.caption, news, canvas) };
}

/** Size the mazes to end above the window's lower edge, so that they and the controls are in view. */
function fitMazes() {
  const { width, height } = view.film;
  const { card, canvas } = view.panels[0];
  const top = (node) => node.getBoundingClientRect().top + scrollY;
  // Notes may push the player down any distance. Then it need only fit once it is scrolled to.
  const start = byId("notes").childElementCount ? top(byId("player")) : 0;
  const rows = innerWidth >= 900 && view.panels.length > MOST_ACROSS ? 2 : 1;
  const margins = top(canvas) - top(card) + 24;
  const room = Math.max(220 / rows, (innerHeight - (top(card) - start)) / rows - margins);
  const widest = Math.min(width * 64, (room * width) / height);
  for (const panel of view.panels) panel.canvas.style.maxWidth = `${widest}px`;
}

function ghostSwitch(ghost) {
  const box = element("input", { type: "checkbox", checked: true });
  box.onchange = () => {
    const boxes = [...byId("ghosts").querySelectorAll("input")];
    view.slots = boxes.flatMap((one, slot) => (one.checked ? [slot] : []));
    draw();
  };
  const parts = [box, swatch(ghostColour(ghost)), `Ghost ${ghost + view.firstGhost}`, element("small")];
  return element("label", { className: "chip" }, ...parts);
}

function legend(compared) {
  const entry = (mark, text) => element("span", {}, mark, text);
  const colour = ghostColour(view.film.ghosts[0]);
  const shades = [0.001, 0.01, 0.05, 0.15, 0.4].map((chance) => {
    const mix = `color-mix(in srgb, ${colour} ${100 * heat(chance)}%, var(--floor))`;
    return entry(swatch(mix), `${100 * chance}%${chance === 0.4 ? " or more" : ""}`);
  });
  const signs = [entry(swatch("var(--more)"), "too much"), entry(swatch("var(--less)"), "too little")];
  return [
    element("span", {}, "Belief, in each ghost's colour:"),
    ...shades,
    entry(swatch(PAGE.colours.pacman, "round"), "Pacman"),
    entry(swatch("var(--wall)"), "wall"),
    element("span", {}, "Dots are further ghosts. The bottom row is the jail."),
    ...(compared ? [element("span", {}, "Difference:"), ...signs] : []),
  ];
}

function draw() {
  const { film, step } = view;
  if (!film) return;
  const { turn, half, score, readings, truth } = film.steps[step];
  const heading = truth ? `Turn ${turn} · score ${score}` : `Turn ${turn}`;
  byId("status").replaceChildren(element("b", {}, heading), " ", HALVES[half]);
  byId("scrubber").value = step;
  byId("scrubber").ariaValueText = `turn ${turn}, ${half}`;
  const heard = half === "observe" || half === "choose";
  byId("ghosts").querySelectorAll("small").forEach((label, slot) => {
    label.textContent = !heard ? "" : readings[slot] === null ? "in jail" : `reads ${readings[slot]}`;
  });
  fitMazes();
  for (const { canvas, track, news } of view.panels) {
    news.textContent = track.losses ? newsOf(track, view) : "";
    drawMaze(canvas, track, view);
  }
  const [x, y] = film.cells[view.cell];
  byId("cell").textContent = `${y === 1 ? "Jail" : "Cell"} (${x}, ${y})`;
  byId("arithmetic").replaceChildren(...arithmetic(view));
  drawDistances(film.tracks.filter((track) => track.distances.length));
}

function drawDistances(tracks) {
  byId("distance").hidden = !tracks.length;
  if (!tracks.length) return;
  drawChart(byId("chart"), tracks, view);
  const key = tracks.map((track, k) => {
    const stroke = element("span", { className: "stroke" });
    stroke.style.borderTopStyle = LINE_STYLES[k % 3];
    stroke.style.borderTopColor = lineColour(k);
    return element("span", {}, stroke, `${track.name} ${track.distances[view.step].toFixed(3)}`);
  });
  byId("chart-key").replaceChildren(...key, element("span", {}, "Total variation, averaged over the ghosts."));
}

function chooseCell(place) {
  const cell = view.film.indexOf.get(String(place));
  if (cell === undefined || cell === view.cell) return cell !== undefined;
  view.cell = cell;
  draw();
  return true;
}

/** Move the chosen cell one way, over any walls. */
function nudgeCell(dx, dy) {
  const [x, y] = view.film.cells[view.cell];
  const farthest = view.film.width + view.film.height;
  for (let k = 1; k < farthest; k++) if (chooseCell([x + k * dx, y + k * dy])) return;
}

function goTo(step) {
  view.step = Math.max(0, Math.min(view.film.steps.length - 1, step));
  if (view.step === view.film.steps.length - 1) pause();
  draw();
}

function seek(step) {
  pause();
  goTo(step);
}

function pause() {
  clearInterval(view.timer);
  view.timer = null;
  byId("play").textContent = "Play";
}

function togglePlay() {
  if (view.timer) return pause();
  if (view.step === view.film.steps.length - 1) goTo(0);
  view.timer = setInterval(() => goTo(view.step + 1), 220);
  byId("play").textContent = "Pause";
}

function onKey(event) {
  if (!view.film || event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
  const pressesItself = event.target.matches("button, input[type=checkbox]");
  if (arrow && event.shiftKey) nudgeCell(...arrow);
  else if (arrow?.[0] && !event.target.matches(".scroll")) seek(view.step + arrow[0]);
  else if (event.key === "Home" || event.key === "End") seek(event.key === "End" ? Infinity : 0);
  else if (event.key === " " && !pressesItself) togglePlay();
  else if (event.key.toLowerCase() === "t") byId("truth").click();
  else if (/^\d$/.test(event.key)) {
    byId("ghosts").querySelectorAll("input")[view.film.ghosts.indexOf(event.key - view.firstGhost)]?.click();
  } else return;
  event.preventDefault();
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  draw();
}

function start() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  setTheme(system.matches);
  system.onchange = () => setTheme(system.matches);
  byId("theme").onclick = () => setTheme(document.documentElement.dataset.theme !== "dark");
  byId("title").textContent = PAGE.title;
  byId("subtitle").textContent = PAGE.subtitle;
  byId("play").onclick = togglePlay;
  byId("back").onclick = () => seek(view.step - 1);
  byId("forward").onclick = () => seek(view.step + 1);
  byId("scrubber").oninput = (event) => seek(Number(event.target.value));
  byId("truth").onchange = (event) => {
    view.truth = event.target.checked;
    draw();
  };
  byId("chart").onclick = ({ offsetX, target }) => {
    const share = (offsetX - CHART_MARGIN) / (target.clientWidth - CHART_MARGIN);
    seek(Math.round(share * (view.film.steps.length - 1)));
  };
  addEventListener("keydown", onKey);
  addEventListener("resize", draw);
  for (const section of PAGE.sections.filter((one) => one.heading)) {
    const label = `${section.passed ? "✓" : "✗"} ${section.heading}`;
    section.tab = element("button", { type: "button", onclick: () => openSection(section) }, label);
    byId("tabs").append(section.tab);
  }
  const failed = PAGE.sections.filter((section) => section.passed === false);
  openSection(failed.find((section) => section.film) ?? failed[0] ?? PAGE.sections[0]);
}

start();
