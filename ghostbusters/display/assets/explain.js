// Saying in sentences why the chosen cell has its probability.
//
// The filter may be a student's, and may be wrong. So the page does each calculation itself, from
// the belief one step earlier, and says so when the filter's own number is different.
//
// Most functions take a `subject`: the { film, track, step, slot, cell } that is being explained.

/** Return a probability as text. Three digits are what a packed probability holds. */
function formatProbability(value, digits = 3) {
  if (value === 0) return "0";
  if (Math.abs(value) < 1e-4) return value.toExponential(digits - 2);
  return value.toPrecision(digits);
}

/** Return one of a track's probabilities as text, with no more digits than the track holds. */
function formatBelief(track, value) {
  if (!track.scale) return formatProbability(value, 4);
  if (value > 0 && value < SMALLEST_PACKED) return `<${SMALLEST_PACKED}`;
  return formatProbability(value);
}

function paragraph(...children) {
  return element("p", {}, ...children);
}

function bold(text) {
  return element("b", {}, text);
}

/** Return a row of a table, whose cells are `tag` elements with these contents. */
function tableRow(tag, contents) {
  return element("tr", {}, ...contents.map((content) => element(tag, {}, content)));
}

// The two calculations.

/** Return what each cell sends to the subject's cell when the ghost moves, largest first. */
function inflows({ film, track, step, slot, cell }) {
  const flows = [];
  const target = film.cells[cell];
  for (const origin of film.cells.keys()) {
    // A ghost takes one step at most, unless it is sent to jail.
    if (!isJail(target) && manhattanDistance(film.cells[origin], target) > 1) continue;
    const belief = track.belief(step - 1, slot, origin);
    const chance = belief > 0 ? movesFrom(track, step, slot, origin)[cell] : 0;
    if (chance) flows.push({ origin, belief, chance, amount: belief * chance });
  }
  return flows.sort((a, b) => b.amount - a.amount);
}

function totalOf(flows) {
  return flows.reduce((sum, flow) => sum + flow.amount, 0);
}

/** Return the terms of Bayes' rule for a free ghost. The posterior is NaN if the total is 0. */
function bayesTerms({ film, track, step, slot, cell }) {
  let total = 0;
  for (const other of film.cells.keys()) {
    total += track.belief(step - 1, slot, other) * likelihood(film, step, slot, other);
  }
  const prior = track.belief(step - 1, slot, cell);
  const fit = likelihood(film, step, slot, cell);
  return { prior, likelihood: fit, total, posterior: (prior * fit) / total };
}

/** Return whether two probabilities are equal, as far as a track's precision can tell. */
function agree(track, first, second) {
  const tolerance = track.scale ? 0.005 : 1e-6;
  return Math.abs(first - second) <= tolerance * Math.max(first, second) + 10 * SMALLEST_PACKED;
}

// A game's page.

/** Return the paragraphs that explain a filter's belief in a cell. */
function explainBelief(subject) {
  const { film, track, step, slot } = subject;
  const { half, readings } = film.steps[step];
  if (film.cells.every((_, cell) => track.belief(step, slot, cell) === 0)) {
    return [paragraph("There is no belief about this ghost, so every cell has probability 0.")];
  }
  if (half === "choose") return [paragraph("Your agent was given this belief.")];
  if (half === "start") return explainStart(subject);
  if (half === track.skip) {
    return [paragraph(`The filter was told to skip the ${half} step, so nothing has changed.`)];
  }
  if (half === "elapse") return explainPrediction(subject);
  if (readings[slot] === null) return explainCapture(subject);
  return explainUpdate(subject);
}

function explainStart(subject) {
  const { film, track, step, slot, cell } = subject;
  const floorCells = film.cells.filter((position) => !isJail(position)).length;
  const inJail = isJail(film.cells[cell]);
  const even = inJail ? 0 : 1 / floorCells;
  const rule = inJail
    ? "No ghost starts in jail."
    : `There has been no reading yet, so all ${floorCells} floor cells are equally likely: ` +
      `1 ÷ ${floorCells} = ${formatBelief(track, even)}.`;
  const parts = [paragraph(rule)];
  const actual = track.belief(step, slot, cell);
  if (track.particles && !agree(track, even, actual)) {
    const share = formatBelief(track, actual);
    const reason =
      `This filter has ${countOfParticles(track)}, and a particle cannot be split between ` +
      "cells. The share of them in this cell is ";
    parts.push(paragraph(reason, bold(share), "."));
  } else {
    parts.push(...noteOnDifference(subject, even));
  }
  if (film.steps[step + 1]?.half === "observe") {
    parts.push(paragraph("Step forward with → to see what the first reading does."));
  }
  return parts;
}

function explainPrediction(subject) {
  const { film, track, step, slot, cell } = subject;
  const introduction =
    "The ghost has made one move, unseen. So each cell shares out its belief among the cells " +
    "where the ghost could go next. ";
  if (!track.moveChanges) {
    const before = formatBelief(track, track.belief(step - 1, slot, cell));
    return [paragraph(introduction, `Before the move, this cell had ${before}.`)];
  }
  const flows = inflows(subject);
  const parts = [];
  if (flows.length) {
    parts.push(paragraph(introduction, "This cell collects:"), flowTable(subject, flows));
  } else {
    parts.push(paragraph(introduction, "No cell that had any belief leads here, which gives 0."));
  }
  const isPacmansCell = distanceFromPacman(film, step, cell) === 0;
  if (isPacmansCell && !flows.length) {
    parts.push(paragraph("Pacman is in this cell, and a ghost that meets him goes to jail."));
  } else if (isJail(film.cells[cell]) && flows.length) {
    parts.push(paragraph("A ghost that meets Pacman goes to jail, and stays there."));
  }

  const causes = [];
  if (track.coupled_moves) {
    causes.push("These chances are for a ghost alone, but here the other ghosts affect its move.");
  }
  if (track.particles) {
    const particles = countOfParticles(track);
    causes.push(`The sum is only an average, since each of the ${particles} moves at random.`);
  }
  return [...parts, ...noteOnDifference(subject, totalOf(flows), causes)];
}

function flowTable({ film, track, cell }, flows) {
  const format = (value) => formatBelief(track, value);
  const rows = flows.map(({ origin, belief, chance, amount }) => {
    const name = describeOrigin(film.cells[origin], film.cells[cell]);
    return tableRow("td", [name, format(belief), format(chance), format(amount)]);
  });
  return element(
    "table",
    { id: "flows" },
    tableRow("th", ["from", "belief there", "× chance of that move", "= amount"]),
    ...rows,
    tableRow("td", ["in all", "", "", format(totalOf(flows))]),
  );
}

/** Return a name for the cell at `origin` as seen from `target`, such as "north (3, 5)". */
function describeOrigin([x, y], [targetX, targetY]) {
  if (x === targetX && y === targetY) return "this cell";
  if (isJail([targetX, targetY])) return `(${x}, ${y})`;
  if (x === targetX) return `${y > targetY ? "north" : "south"} (${x}, ${y})`;
  return `${x > targetX ? "east" : "west"} (${x}, ${y})`;
}

function explainCapture(subject) {
  const { film, slot, cell } = subject;
  const number = ghostNumber(film, slot);
  const ownJail = film.cellAt([2 * number - 1, JAIL_ROW]);
  const rule =
    `Ghost ${number} has been captured, so its reading is None. It is certainly in its jail, ` +
    "which gets probability 1 whatever was believed before. Every other cell gets 0.";
  return [paragraph(rule), ...noteOnDifference(subject, cell === ownJail ? 1 : 0)];
}

function explainUpdate(subject) {
  const { film, track, step, slot, cell } = subject;
  const terms = bayesTerms(subject);
  const format = (value) => formatBelief(track, value);
  const parts = [describePrior(subject), describeLikelihood(subject)];

  const outcome = ["The filter has ", bold(format(track.belief(step, slot, cell))), " here."];
  if (track.news[film.steps[step].turn]?.restarted.includes(slot)) {
    const reason = track.joint
      ? "Nothing that the filter believed about the ghosts could give these readings"
      : "No cell that the filter believed in could give this reading";
    return [...parts, paragraph(`${reason}, so it started again. `, ...outcome)];
  }
  if (terms.total === 0) {
    const reason = "No cell with any belief could give this reading, so Bayes' rule fails. ";
    return [...parts, paragraph(reason, ...outcome)];
  }
  if (track.scale && terms.total < 1e6 * SMALLEST_PACKED) {
    const reason = "Only cells with beliefs too small for this page to keep fit this reading. ";
    return [...parts, paragraph(reason, ...outcome)];
  }

  const priorIsTooSmall = track.scale && terms.prior > 0 && terms.prior < SMALLEST_PACKED;
  if (priorIsTooSmall) {
    return [...parts, paragraph("The prior is too small for this page to keep. ", ...outcome)];
  }
  parts.push(
    paragraph(
      bold("Posterior. "),
      "By Bayes' rule, it is prior × likelihood ÷ total = ",
      `${format(terms.prior)} × ${format(terms.likelihood)} ÷ ${format(terms.total)} = `,
      bold(format(terms.posterior)),
      ". The total is prior × likelihood added up over all cells, so the new beliefs sum to 1. ",
      describeChange(track, terms),
    ),
  );
  const causes = [];
  if (track.joint && (track.particles || track.coupled_moves)) {
    causes.push("This filter tracks the ghosts together, so the other readings can count too.");
  }
  if (track.particles) {
    const particles = countOfParticles(track);
    causes.push(`That is only an average, since resampling draws the ${particles} at random.`);
  }
  return [...parts, ...noteOnDifference(subject, terms.posterior, causes)];
}

function describePrior({ film, track, step, slot, cell }) {
  const prior = formatBelief(track, track.belief(step - 1, slot, cell));
  const parts = [bold("Prior. "), `Before the reading, this cell had ${prior}. `];
  if (film.steps[step - 1].half === "elapse") {
    const stepBack = () => {
      view.slotIsChosen = true;
      player.seek(step - 1);
    };
    const properties = { type: "button", className: "link", onclick: stepBack };
    parts.push(element("button", properties, "Where did that come from?"));
  }
  return paragraph(...parts);
}

function describeLikelihood({ film, track, step, slot, cell }) {
  const reading = film.steps[step].readings[slot];
  const title = bold("Likelihood. ");
  if (isJail(film.cells[cell])) {
    const reason = "A ghost in jail gives no number, so the likelihood is 0.";
    return paragraph(title, `The reading is ${reading}. ${reason}`);
  }
  const distance = distanceFromPacman(film, step, cell);
  const fit = likelihood(film, step, slot, cell);
  const howOften = fit
    ? `gives that reading with probability ${formatBelief(track, fit)}`
    : "never gives that reading, so the likelihood is 0";
  return paragraph(
    title,
    "A reading is a noisy distance: the steps from Pacman to the ghost, ignoring walls, with a ",
    "random error. This cell is ",
    bold(`${distance} from Pacman`),
    ", and ",
    bold(`the reading is ${reading}`),
    `. By the sensor model, a ghost at distance ${distance} ${howOften}.`,
  );
}

/** Return a sentence on which way Bayes' rule moves a belief. The total is the mean likelihood. */
function describeChange(track, { prior, likelihood, total }) {
  if (prior === 0) return "No reading can raise a prior of 0.";
  if (likelihood === 0) return "The reading rules this cell out.";
  if (agree(track, likelihood, total)) return "So the reading changes almost nothing here.";
  return likelihood > total
    ? "This cell fits the reading better than average, so its belief rises."
    : "This cell fits the reading worse than average, so its belief falls.";
}

/** Return a paragraph if the filter's belief is not the `calculated` one, with any known causes. */
function noteOnDifference({ track, step, slot, cell }, calculated, causes = []) {
  const actual = track.belief(step, slot, cell);
  if (agree(track, calculated, actual)) return [];
  const lead = causes.length ? `${causes.join(" ")} The filter has ` : "But the filter has ";
  const value = bold(formatBelief(track, actual));
  const ending = ` here, and not ${formatBelief(track, calculated)}.`;
  return [element("p", { className: "difference" }, lead, value, ending)];
}

function countOfParticles(track) {
  return `${track.particles.toLocaleString("en")} particle${track.particles === 1 ? "" : "s"}`;
}

// A report's page.

/**
 * Return the subject from which a report's right belief follows, or null if there is none.
 *
 * The grader works from the previous right belief or from the student's own, and may combine
 * several tries or several ghosts. So a calculation is shown only if it gives the right belief in
 * every cell.
 */
function subjectThatGivesRightBelief({ film, step, slot, cell }) {
  const [yours, right] = film.tracks;
  const { half, readings } = film.steps[step];
  for (const earlier of [right, yours]) {
    const belief = (at, ...rest) => (at === step ? right : earlier).belief(at, ...rest);
    const subject = { film, track: { ...right, belief }, step, slot, cell };
    if (half === "start" || (half === "observe" && readings[slot] === null)) return subject;
    if (half === "elapse" && (!right.moveChanges || right.coupled_moves)) return null;

    const isRightIn = (other) => {
      const there = { ...subject, cell: other };
      const calculated = half === "elapse" ? totalOf(inflows(there)) : bayesTerms(there).posterior;
      return agree(right, calculated, right.belief(step, slot, other));
    };
    if ([...film.cells.keys()].every(isRightIn)) return subject;
  }
  return null;
}

/** Return what can be said of a step whose right belief the page could not calculate. */
function explainWithoutCalculation(subject) {
  const { film, track, step } = subject;
  const isReading = film.steps[step].half === "observe";
  let reason = "This page lacks the numbers to work out this step.";
  if (isReading && bayesTerms(subject).total === 0) {
    reason = "No cell that your filter believed in fits this reading, so it must start again.";
  } else if (film.ghosts.length > 1) {
    reason =
      "The right belief is worked out for all the ghosts together. A picture shows each ghost " +
      "alone, so its numbers are not enough to repeat that calculation.";
  } else if (!isReading && !film.tracks[1].moveChanges) {
    reason = "The ghost has made one move. This stored report lacks the chances of its moves.";
  } else if (track.particles) {
    reason =
      "The right belief is worked out from your particles in each try. The pictures combine " +
      "the tries, so their numbers are not enough to repeat that calculation.";
  }
  return isReading ? [describeLikelihood(subject), paragraph(reason)] : [paragraph(reason)];
}

/** Return the paragraphs that explain the right belief in a cell, and give the student's. */
function explainRightBelief({ film, step, slot, cell }) {
  const [yours] = film.tracks;
  const subject = subjectThatGivesRightBelief({ film, step, slot, cell });
  const parts = subject
    ? explainBelief(subject)
    : explainWithoutCalculation({ film, track: yours, step, slot, cell });
  const yourBelief = formatBelief(yours, yours.belief(step, slot, cell));
  const comparison = paragraph("Your filter has ", bold(yourBelief), " here.");
  if (yours.particles) comparison.append(" That is a share of particles, so chance affects it.");
  if (film.ghosts.length > 1) {
    comparison.append(" One ghost's picture can look right even when the joint belief is wrong.");
  }
  return [...parts, comparison];
}
