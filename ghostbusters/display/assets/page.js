// The replay page's state, and the controls that change it. Start reading at `start`, at the end.

const HALF_TURN_CAPTIONS = {
  start: "Start: the belief before the first reading.",
  elapse: "Elapse: the ghosts move, and the belief follows.",
  observe: "Observe: each reading is a noisy distance.",
  choose: "The beliefs that your agent was given.",
};
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const MILLISECONDS_PER_STEP = 220;
const MOST_PANELS_ACROSS = 4;
/** From this width in pixels, page.css puts the panels in a row. */
const WIDE_WINDOW = 900;
/** Up to this width, page.css lays the page out for a phone. */
const NARROW_WINDOW = 500;

/** What is on show. The player holds the step. */
const view = {
  film: null,
  /** Whether the film's two tracks are a student's beliefs and the right ones. */
  isComparison: false,
  /** A { track, card, caption, warnings, canvas } for each maze. */
  panels: [],
  /** The ghosts that are switched on. */
  slots: [],
  /** The belief that is explained: whose it is, about which ghost, and in which cell. */
  track: null,
  slot: 0,
  cell: 0,
  /** Whether the cell stays chosen when the pointer moves. */
  pinned: false,
  /** Whether the reader chose the ghost. If not, it is the one that is strongest in the cell. */
  slotIsChosen: false,
};

const player = new Player(draw, () => MILLISECONDS_PER_STEP);

// Opening a section.

async function openSection(section) {
  player.pause();
  const film = section.film;
  if (film && !film.cellAt) await unpack(film);
  for (const other of PAGE.sections) other.tab?.setAttribute("aria-current", other === section);
  byId("notes").replaceChildren(...section.notes.map(noteElement));
  byId("player").hidden = !film;
  view.film = film;
  if (film) openFilm(section);
}

/** Return a message as an element. One that has columns or indented lines keeps its layout. */
function noteElement(text) {
  if (text.startsWith("Likely cause")) return element("p", { className: "note cause" }, text);
  const hasColumns = /\S {2,}\S/.test(text);
  if (hasColumns) return element("pre", { className: "note columns" }, text);
  const isCode = /^(Your code printed| {2})/m.test(text);
  return element(isCode ? "pre" : "p", { className: "note" }, text);
}

/** Build the player for a section's film. A failed question opens on its failing call. */
function openFilm({ film, passed, show_ghosts: showGhosts }) {
  const failed = passed === false;
  view.isComparison = failed && film.tracks.length === 2;
  const tracks = [...film.tracks];
  if (view.isComparison) tracks.push(differenceTrack(...film.tracks));
  view.panels = tracks.map(makePanel);
  view.slots = [...film.ghosts.keys()];
  view.pinned = false;
  view.slotIsChosen = false;
  view.track = view.isComparison ? film.tracks[1] : film.tracks[0];

  // A game's first belief is uniform, so its second says more about which cell is of interest.
  const lastStep = film.steps.length - 1;
  const tellingStep = failed ? lastStep : Math.min(1, lastStep);
  view.cell = strongestFloorCell(tellingStep);

  byId("player").classList.toggle("one-maze", tracks.length === 1);
  byId("panels").replaceChildren(...view.panels.map((panel) => panel.card));
  byId("panels").style.setProperty("--across", Math.ceil(tracks.length / rowsOfPanels()));
  byId("ghosts").replaceChildren(...view.slots.map(ghostSwitch));
  byId("truth-switch").hidden = !film.steps[0].truth;
  byId("truth").checked = showGhosts;
  byId("legend").replaceChildren(...legendEntries());
  markLosses();
  player.load(film.steps.length, failed ? lastStep : 0);
}

/** Return the first of the items for which `size` is largest. */
function largestBy(items, size) {
  return items.reduce((best, item) => (size(item) > size(best) ? item : best));
}

/** Return how much there is to explain: the size of a belief, or in a report that of the error. */
function strength(step, slot, cell) {
  const track = view.isComparison ? view.panels.at(-1).track : view.track;
  return Math.abs(track.belief(step, slot, cell));
}

function strongestSlot(step, cell) {
  return largestBy(view.slots, (slot) => strength(step, slot, cell));
}

function strongestFloorCell(step) {
  const cells = view.film.cells;
  const floor = [...cells.keys()].filter((cell) => !isJail(cells[cell]));
  return largestBy(floor, (cell) => strength(step, strongestSlot(step, cell), cell));
}

function makePanel(track) {
  const canvas = element("canvas", { role: "img", ariaLabel: `Heat map: ${track.name}` });
  canvas.onpointermove = (event) => {
    if (event.pointerType !== "touch" && !view.pinned) chooseCell(track, cellUnder(event));
  };
  canvas.onclick = (event) => pinOrUnpin(track, cellUnder(event));
  const caption = element("figcaption", {}, track.name);
  // Every panel keeps room for warnings if any has some, so that the mazes stay level.
  const hasLosses = view.film.tracks.some((other) => other.losses);
  const warnings = element("p", { className: "news", hidden: !hasLosses });
  const card = element("figure", { className: "card" }, caption, warnings, canvas);
  return { track, card, caption, warnings, canvas };
}

function ghostSwitch(slot) {
  return element(
    "label",
    { className: "chip" },
    element("input", { type: "checkbox", checked: true, onchange: onGhostSwitch }),
    swatch(ghostColour(view.film, slot)),
    `Ghost ${ghostNumber(view.film, slot)}`,
    element("small"),
  );
}

function legendEntries() {
  const { film } = view;
  const entry = (...children) => element("span", {}, ...children);
  const shade = (probability) => {
    const percent = 100 * heat(probability);
    return swatch(`color-mix(in srgb, ${ghostColour(film, 0)} ${percent}%, var(--floor))`);
  };
  const entries = [
    entry("Belief that a ghost is there:"),
    ...[0.001, 0.01, 0.1].map((probability) => entry(shade(probability), `${100 * probability}%`)),
    entry(shade(FULL_HEAT), `${100 * FULL_HEAT}% or more`),
    entry(swatch(PAGE.colours.pacman, "round"), "Pacman"),
    entry(swatch("var(--wall)"), "wall"),
  ];
  if (film.ghosts.length > 1) entries.push(entry("A dot is a second ghost's belief."));
  entries.push(entry("The bottom row is the jail."));
  if (view.isComparison) {
    entries.push(
      entry("Difference:", swatch("var(--more)"), "too much"),
      entry(swatch("var(--less)"), "too little"),
    );
  }
  if (film.tracks.some((track) => track.losses)) {
    entries.push(
      entry("On the slider:", element("i", { className: "event loss" }), "a ghost is lost"),
      entry(element("i", { className: "event restart" }), "the filter starts again"),
    );
  }
  return entries;
}

// Drawing the step.

function draw() {
  if (!view.film) return;
  if (!view.slotIsChosen && view.slots.length) view.slot = strongestSlot(player.step, view.cell);
  drawStatus();
  fitMazes();
  for (const { track, caption, warnings, canvas } of view.panels) {
    if (track.isDifference) {
      caption.textContent = `Difference (largest ${formatProbability(largestDifference(track))})`;
    }
    warnings.textContent = track.losses ? warningsAt(view.film, track, player.step) : "";
    drawMaze(canvas, track);
  }
  drawInspector();
  drawDistances();
}

/** Show the turn, and each ghost's reading once it has arrived. */
function drawStatus() {
  const { turn, half, score, readings, truth } = view.film.steps[player.step];
  const heading = truth ? `Turn ${turn} · score ${score}` : `Turn ${turn}`;
  byId("status").replaceChildren(bold(heading), " ", HALF_TURN_CAPTIONS[half]);
  byId("scrubber").ariaValueText = `turn ${turn}, ${half}`;
  const hasReadings = half === "observe" || half === "choose";
  byId("ghosts").querySelectorAll("small").forEach((label, slot) => {
    const text = readings[slot] === null ? "in jail" : `reads ${readings[slot]}`;
    label.textContent = hasReadings ? text : "";
  });
}

function rowsOfPanels() {
  return view.panels.length > MOST_PANELS_ACROSS ? 2 : 1;
}

/** Size the mazes so that they end above the window's lower edge. */
function fitMazes() {
  const { width, height } = view.film;
  const { card, canvas } = view.panels[0];
  const topOf = (node) => node.getBoundingClientRect().top + scrollY;
  // On a phone, or below a report's notes, the mazes need only fit once they are scrolled to.
  let windowTop = 0;
  if (innerWidth <= NARROW_WINDOW) windowTop = topOf(card);
  else if (byId("notes").childElementCount) windowTop = topOf(byId("player"));
  const heightForPanels = innerHeight - (topOf(card) - windowTop);
  const heightAroundMaze = topOf(canvas) - topOf(card) + 24;
  const rows = innerWidth >= WIDE_WINDOW ? rowsOfPanels() : 1;
  const mazeHeight = Math.max(220 / rows, heightForPanels / rows - heightAroundMaze);
  const cellSize = Math.min(64, mazeHeight / height);
  for (const panel of view.panels) panel.canvas.style.maxWidth = `${cellSize * width}px`;
}

// Choosing a cell and the ghosts.

/** Return the cell under a pointer's event on a maze, or undefined if a wall is there. */
function cellUnder({ offsetX, offsetY, target }) {
  const { width, height } = view.film;
  const x = Math.floor((offsetX / target.clientWidth) * width);
  const y = height - 1 - Math.floor((offsetY / target.clientHeight) * height);
  return view.film.cellAt([x, y]);
}

/** Explain a cell of a track's maze. A report always explains the right belief. */
function chooseCell(track, cell) {
  const explainedTrack = view.isComparison ? view.track : track;
  if (cell === undefined || (cell === view.cell && explainedTrack === view.track)) return;
  view.track = explainedTrack;
  view.cell = cell;
  view.slotIsChosen = false;
  draw();
}

/** Pin the cell that was clicked, or let it go if it is pinned already. */
function pinOrUnpin(track, cell) {
  if (cell === undefined) return;
  const isChosen = cell === view.cell && (view.isComparison || track === view.track);
  chooseCell(track, cell);
  setPinned(!(view.pinned && isChosen));
}

function setPinned(pinned) {
  view.pinned = pinned;
  draw();
}

/** Pin the next cell in one direction from the chosen cell, passing over any walls. */
function pinNextCell([dx, dy]) {
  const { film } = view;
  const [x, y] = film.cells[view.cell];
  for (let distance = 1; distance < film.width + film.height; distance++) {
    const cell = film.cellAt([x + distance * dx, y + distance * dy]);
    if (cell !== undefined) {
      chooseCell(view.track, cell);
      break;
    }
  }
  setPinned(true);
}

function ghostCheckboxes() {
  return [...byId("ghosts").querySelectorAll("input")];
}

function onGhostSwitch() {
  const checkboxes = ghostCheckboxes();
  view.slots = [...checkboxes.keys()].filter((slot) => checkboxes[slot].checked);
  if (!view.slots.includes(view.slot)) view.slotIsChosen = false;
  markLosses();
  draw();
}

/** Handle the keys that the player does not. */
function onKey(event) {
  if (!view.film || isBrowserShortcut(event)) return;
  if (event.shiftKey && event.key in ARROW_KEYS) pinNextCell(ARROW_KEYS[event.key]);
  else if (event.key === "Escape") setPinned(false);
  else if (event.key.toLowerCase() === "t") byId("truth").click();
  else if (/^[1-9]$/.test(event.key)) {
    const slot = view.film.ghosts.indexOf(Number(event.key) - 1);
    ghostCheckboxes()[slot]?.click();
  } else return;
  event.preventDefault();
}

function start() {
  setUpTheme(draw);
  byId("title").textContent = PAGE.title;
  byId("subtitle").textContent = PAGE.subtitle;
  byId("truth").onchange = draw;
  byId("unpin").onclick = () => setPinned(false);
  byId("chart").onclick = onChartClick;
  addEventListener("keydown", onKey);
  addEventListener("resize", draw);

  for (const section of PAGE.sections.filter((section) => section.heading)) {
    const label = `${section.passed ? "✓" : "✗"} ${section.heading}`;
    section.tab = element("button", { type: "button", onclick: () => openSection(section) }, label);
    byId("tabs").append(section.tab);
  }
  const failed = PAGE.sections.filter((section) => section.passed === false);
  openSection(failed.find((section) => section.film) ?? failed[0] ?? PAGE.sections[0]);
}

start();
