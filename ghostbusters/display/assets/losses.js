// Saying when a filter has lost a ghost or started again. Nothing here reveals where a ghost is.
//
// `track.news` has an entry { lost, restarted } for each turn with either event. Both list slots.

/** Return the first turn whose posterior gives a ghost's true cell more than probability 0. */
function turnFirstFound(track, slot) {
  let turn = 0;
  while (track.news[turn]?.lost.includes(slot)) turn++;
  return turn;
}

/** Return the warnings about a track at a step, or an empty string. */
function warningsAt(film, track, step) {
  const { turn, half, truth } = film.steps[step];
  const { lost = [], restarted = [] } = track.news[turn] ?? {};
  const missing = lost.filter((slot) => track.belief(step, slot, film.cellAt(truth[slot])) === 0);
  // A filter cannot lose a ghost that it never had, as when it starts with too few particles.
  const neverFound = missing.filter((slot) => turn < turnFirstFound(track, slot));
  const lostAgain = missing.filter((slot) => !neverFound.includes(slot));

  const phrases = [];
  if (lostAgain.length) phrases.push(`⚠ Lost ${nameGhosts(film, lostAgain)}`);
  if (neverFound.length) phrases.push(`Yet to find ${nameGhosts(film, neverFound)}`);
  if (half === "observe" && restarted.length) {
    phrases.push(`↻ Nothing fits: starts again on ${nameGhosts(film, restarted)}`);
  }
  // A panel has room for two lines, so only a warning that stands alone is spelled out.
  if (missing.length && phrases.length === 1) return `${phrases[0]}: 0% on the true cell.`;
  return phrases.map((phrase) => `${phrase}.`).join(" ");
}

function nameGhosts(film, slots) {
  const numbers = slots.map((slot) => ghostNumber(film, slot));
  return `${slots.length > 1 ? "ghosts" : "ghost"} ${numbers.join(", ")}`;
}

/** Return a { step, kind } for each "loss" and each "restart" of the ghosts in `slots`. */
function lossEvents(film, track, slots) {
  const events = [];
  film.steps.forEach(({ turn, half }, step) => {
    const news = track.news[turn];
    if (half !== "observe" || !news) return;
    const wasFound = (slot) => turn > 0 && !track.news[turn - 1]?.lost.includes(slot);
    if (slots.some((slot) => news.lost.includes(slot) && wasFound(slot))) {
      events.push({ step, kind: "loss" });
    }
    if (slots.some((slot) => news.restarted.includes(slot))) events.push({ step, kind: "restart" });
  });
  return events;
}

/** Mark the losses above the slider and the restarts below it, for the ghosts that are shown. */
function markLosses() {
  const { film, slots } = view;
  const events = film.tracks.flatMap((track) => lossEvents(film, track, slots));
  const marks = events.map(({ step, kind }) => {
    const mark = element("i", { className: `event ${kind}` });
    mark.style.left = `${(100 * step) / (film.steps.length - 1)}%`;
    return mark;
  });
  byId("events").replaceChildren(...marks);
  byId("losses").replaceChildren(...film.tracks.filter((track) => track.losses).map(lossSummary));
}

/** Return a track's counts for the whole game, with a button that goes from event to event. */
function lossSummary(track) {
  const steps = lossEvents(view.film, track, view.slots).map((event) => event.step);
  const goToNext = () => player.seek(steps.find((step) => step > player.step) ?? steps[0]);
  const properties = { type: "button", hidden: !steps.length, onclick: goToNext };
  return paragraph(
    element("button", properties, "Next loss or restart"),
    element("span", {}, bold(`${track.name}. `), track.losses),
  );
}
