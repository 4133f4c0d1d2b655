// The card about the chosen cell: a table with a row for each belief, and one row explained.

function drawInspector() {
  const { film, cell, pinned } = view;
  const [x, y] = film.cells[cell];
  byId("cell").textContent = `${isJail([x, y]) ? "Jail" : "Cell"} (${x}, ${y})`;
  byId("pin-hint").hidden = pinned;
  byId("unpin").hidden = !pinned;

  const hadFocus = byId("arithmetic").contains(document.activeElement);
  byId("arithmetic").replaceChildren(view.isComparison ? comparisonTable() : arithmeticTable());
  if (hadFocus) byId("arithmetic").querySelector(".chosen button")?.focus({ preventScroll: true });
  byId("explanation").replaceChildren(...explanation());
}

/** Return the belief that is being explained. See explain.js. */
function chosenSubject() {
  const { film, track, slot, cell } = view;
  return { film, track, step: player.step, slot, cell };
}

function explanation() {
  if (!view.slots.length) return [paragraph("Switch a ghost on to see its belief.")];
  const subject = chosenSubject();
  const { film, track, step, slot, cell } = subject;
  const value = formatBelief(track, track.belief(step, slot, cell));
  const ghost = `ghost ${ghostNumber(film, slot)}`;
  if (view.isComparison) {
    const title = element("h3", {}, `Why is ${value} right for ${ghost}?`);
    return [title, ...explainRightBelief(subject)];
  }
  const filter = film.tracks.length > 1 ? `${track.name}: ` : "";
  const title = element("h3", {}, `${filter}Why ${value} for ${ghost}?`);
  return [title, ...explainBelief(subject)];
}

function swatch(colour, shape = "") {
  const node = element("span", { className: `swatch ${shape}` });
  node.style.background = colour;
  return node;
}

/** Return a ghost's row, with these cells after its name. A click on the row explains it. */
function ghostRow(track, slot, cells) {
  const isChosen = track === view.track && slot === view.slot;
  const number = String(ghostNumber(view.film, slot));
  const button = element(
    "button",
    { type: "button", className: "link", ariaLabel: `Ghost ${number}`, ariaPressed: isChosen },
    swatch(ghostColour(view.film, slot)),
    number,
  );
  const row = element("tr", { className: isChosen ? "ghost chosen" : "ghost" });
  row.append(element("td", {}, button), ...cells);
  // During play a row is replaced so often that a press may never become a click.
  row.onpointerdown = row.onclick = () => {
    Object.assign(view, { track, slot, slotIsChosen: true });
    draw();
  };
  return row;
}

function dataCells(texts, properties = {}) {
  return texts.map((text) => element("td", properties, text));
}

/** Return the table of a game's page, which has a group of rows for each filter. */
function arithmeticTable() {
  const { film, cell, slots } = view;
  const step = player.step;
  const half = film.steps[step].half;
  const head = tableRow("th", ["ghost"]);
  const addHeadings = (texts, properties = {}) =>
    head.append(...texts.map((text) => element("th", properties, text)));
  if (half === "observe") {
    addHeadings(["distance", "reading"], { className: "wide-only" });
    addHeadings(["prior", "× likelihood", "÷ total", "→ posterior"]);
  } else {
    addHeadings(half === "elapse" ? ["before the move", "→ after the move"] : ["belief"]);
  }

  const table = element("table", {}, head);
  for (const track of film.tracks) {
    if (film.tracks.length > 1) {
      const name = element("th", { colSpan: head.children.length, className: "group" }, track.name);
      table.append(element("tr", {}, name));
    }
    for (const slot of slots) {
      table.append(ghostRow(track, slot, arithmeticCells({ film, track, step, slot, cell })));
    }
  }
  return table;
}

/** Return the cells of one row of `arithmeticTable`. Words stand in where no sum was done. */
function arithmeticCells(subject) {
  const { film, track, step, slot, cell } = subject;
  const { half, turn, readings } = film.steps[step];
  const numbers = (...values) => dataCells(values.map((value) => formatBelief(track, value)));
  const belief = track.belief(step, slot, cell);
  if (half === "elapse") return numbers(track.belief(step - 1, slot, cell), belief);
  if (half !== "observe") return numbers(belief);

  const distance = isJail(film.cells[cell]) ? "–" : String(distanceFromPacman(film, step, cell));
  const reading = String(readings[slot] ?? "None");
  const sensing = dataCells([distance, reading], { className: "wide-only" });
  const inWords = (text) => {
    const words = element("td", { colSpan: 3, className: "words" }, text);
    return [...sensing, words, ...numbers(belief)];
  };
  if (track.skip === "observe") return inWords("the reading is skipped");
  if (readings[slot] === null) return inWords("captured, so in its jail");
  if (track.news[turn]?.restarted.includes(slot)) return inWords("nothing fits: starts again");
  const terms = bayesTerms(subject);
  if (terms.total === 0) return inWords("no belief fits");
  return [...sensing, ...numbers(terms.prior, terms.likelihood, terms.total, belief)];
}

/** Return the table of a report's page, which has the student's belief beside the right one. */
function comparisonTable() {
  const { film, cell, slots } = view;
  const [yours, right] = film.tracks;
  const rows = slots.map((slot) => {
    const yourBelief = yours.belief(player.step, slot, cell);
    const rightBelief = right.belief(player.step, slot, cell);
    const difference = yourBelief - rightBelief;
    const values = [yourBelief, rightBelief, Math.abs(difference) < ROUND_OFF ? 0 : difference];
    return ghostRow(right, slot, dataCells(values.map((value) => formatBelief(right, value))));
  });
  return element("table", {}, tableRow("th", ["ghost", "yours", "right", "difference"]), ...rows);
}
