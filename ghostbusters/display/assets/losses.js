// Saying that a filter has lost a ghost, or started again. Nothing here tells where a ghost is.

/** What there is to say of a track at the step on show. */
function newsOf(track, { film, step, firstGhost }) {
  const { turn, half, truth } = film.steps[step];
  const { lost = [], restarted = [] } = track.news[turn] ?? {};
  const heard = half === "observe";
  const isEmpty = (slot) => !track.chance(step, slot, film.indexOf.get(String(truth[slot])));
  const missing = heard ? lost : lost.filter(isEmpty);
  const named = (slots) =>
    `ghost${slots.length > 1 ? "s" : ""} ${slots.map((slot) => film.ghosts[slot] + firstGhost).join(", ")}`;
  const lines = [
    missing.length && `⚠ Lost ${named(missing)}: 0% on the true cell.`,
    heard && restarted.length && `↻ Nothing fits: starts again on ${named(restarted)}.`,
  ];
  return lines.filter(Boolean).join("\n");
}

/** A track's count for the whole game, with a way to the first such turn. */
function lossSummary(track) {
  const turn = Number(Object.keys(track.news)[0]);
  const step = view.film.steps.findIndex((one) => one.turn === turn && one.half === "observe");
  const jump = element("button", { type: "button", onclick: () => seek(step) }, `Go to turn ${turn}`);
  return element("p", {}, jump, element("span", {}, element("b", {}, `${track.name}. `), track.losses));
}
