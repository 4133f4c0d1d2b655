// Reading a film, which display/film.py packed.
//
// In these scripts a `cell` is an index into `film.cells`, and a `position` is its [x, y].
// A `slot` is an index into `film.ghosts`. A `step` is an index into `film.steps`, and a `track`
// holds one filter's beliefs at every step.

const JAIL_ROW = 1;

/** A track of two-byte codes cannot tell apart the probabilities below this. */
const SMALLEST_PACKED = 1e-27;

/** Give a film `cellAt(position)`, and each track `belief(step, slot, cell)` and `moveChanges`. */
async function unpack(film) {
  const cellByPosition = new Map(film.cells.map((position, cell) => [String(position), cell]));
  for (const track of film.tracks) {
    const bytes = new DataView(await decompress(track.data).arrayBuffer());
    track.belief = beliefReader(film, track, bytes);
    // A film that an earlier release stored has no moves.
    track.moveChanges = track.moves ? await decompress(track.moves).json() : null;
  }
  film.cellAt = (position) => cellByPosition.get(String(position));
}

/** Return a `Response` whose body is the data that Python compressed and encoded in Base64. */
function decompress(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

/** Return the function that looks up a probability in a track's bytes. See `Track.add`. */
function beliefReader(film, track, bytes) {
  const valuesPerStep = film.cells.length * film.ghosts.length;
  return (step, slot, cell) => {
    const offset = slot * film.cells.length + cell;
    if (!track.scale) return bytes.getFloat64(8 * (step * valuesPerStep + offset), true);
    const highByte = 2 * step * valuesPerStep + offset;
    const code = 256 * bytes.getUint8(highByte) + bytes.getUint8(highByte + valuesPerStep);
    return code === 0 ? 0 : Math.exp((1 - code) / track.scale);
  };
}

/** Return a track that holds the student's beliefs minus the right ones. */
function differenceTrack(yours, right) {
  return {
    name: "Difference",
    isDifference: true,
    belief: (step, slot, cell) => yours.belief(step, slot, cell) - right.belief(step, slot, cell),
  };
}

/** Return P(next cell | a ghost is in `cell`) for the move at `step`, keyed by the next cell. */
function movesFrom(track, step, slot, cell) {
  // Only the rows that changed were stored, so the latest one is still in force.
  for (let earlier = step; earlier >= 0; earlier--) {
    const row = track.moveChanges[earlier]?.[slot][cell];
    if (row) return row;
  }
  return {};
}

/** Return P(a free ghost's reading at `step` | the ghost is in `cell`), by the filter's model. */
function likelihood(film, step, slot, cell) {
  if (isJail(film.cells[cell])) return 0;
  const reading = film.steps[step].readings[slot];
  return film.likelihoods[reading][distanceFromPacman(film, step, cell)];
}

function distanceFromPacman(film, step, cell) {
  return manhattanDistance(film.cells[cell], film.steps[step].pacman);
}

function manhattanDistance([x, y], [otherX, otherY]) {
  return Math.abs(x - otherX) + Math.abs(y - otherY);
}

function isJail([, y]) {
  return y === JAIL_ROW;
}

/** Return the number by which a reader knows a ghost. It counts from 1. */
function ghostNumber(film, slot) {
  return film.ghosts[slot] + 1;
}

function ghostColour(film, slot) {
  const colours = PAGE.colours.ghosts;
  return colours[film.ghosts[slot] % colours.length];
}
