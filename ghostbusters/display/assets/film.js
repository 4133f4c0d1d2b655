// The page's data, and the unpacking of what display/film.py packed.

const PAGE = JSON.parse(document.getElementById("data").textContent);

const byId = (id) => document.getElementById(id);
const ghostColour = (ghost) => PAGE.colours.ghosts[ghost % PAGE.colours.ghosts.length];
const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);

/** A new element. Strings among the children become text, never markup. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function swatch(colour, shape = "") {
  const node = element("span", { className: `swatch ${shape}` });
  node.style.background = colour;
  return node;
}

/** Gives each track `chance(step, slot, cell)`, where a slot is an index into `film.ghosts`. */
async function unpack(film) {
  const cells = film.cells.length;
  const perStep = cells * film.ghosts.length;
  film.indexOf = new Map(film.cells.map((cell, index) => [String(cell), index]));
  for (const track of film.tracks) {
    const packed = Uint8Array.from(atob(track.data), (letter) => letter.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    const bytes = new DataView(await new Response(stream).arrayBuffer());
    track.chance = (step, slot, cell) => {
      const within = slot * cells + cell;
      if (!track.scale) return bytes.getFloat64(8 * (step * perStep + within), true);
      const high = 2 * step * perStep + within;
      const code = 256 * bytes.getUint8(high) + bytes.getUint8(high + perStep);
      return code && Math.exp((1 - code) / track.scale);
    };
  }
}

/** P(this step's reading for a ghost | the ghost is in this cell). */
function likelihood(film, step, slot, [x, y]) {
  const { pacman, readings } = film.steps[step];
  if (readings[slot] === null) return Number(y === 1 && x === 2 * film.ghosts[slot] + 1);
  if (y === 1) return 0;
  return film.likelihoods[readings[slot]][Math.abs(x - pacman[0]) + Math.abs(y - pacman[1])];
}

/** The student's track less the right one. */
function difference([yours, right]) {
  const chance = (...place) => yours.chance(...place) - right.chance(...place);
  return { name: "Difference", signed: true, chance };
}
