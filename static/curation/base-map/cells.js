// Fetching the cells of the base map. scripts/natural_earth/base_map.py writes and describes them.

const LEVELS = [
  { lastZoom: 2, across: 1 },
  { lastZoom: 4, across: 4 },
  { lastZoom: 6, across: 8 },
  { lastZoom: 9, across: 16 },
];
const LAYERS = ["land", "lakes", "rivers", "borders"];
const STEPS_A_TILE = 256 * 4;
export const LAST_DETAILED_ZOOM = LEVELS.at(-1).lastZoom;

// Shared by all the maps of a page.
const asked = new Map();
const arrived = new Map();

function decoded(bytes) {
  let offset = 0;
  function next() {
    let number = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) {
      if (offset === bytes.length) throw new Error("This cell is cut short.");
      byte = bytes[offset++];
      number |= (byte & 127) << shift;
    }
    return (number >>> 1) ^ -(number & 1);
  }
  function layer() {
    const path = new Path2D();
    let [x, y] = [0, 0];
    for (let paths = next(); paths > 0; paths--) {
      const points = next();
      path.moveTo((x += next()), (y += next()));
      for (let point = 1; point < points; point++) path.lineTo((x += next()), (y += next()));
    }
    return path;
  }
  return Object.fromEntries(LAYERS.map((name) => [name, layer()]));
}

async function fetched(name) {
  try {
    const response = await fetch(new URL(`cells/${name}.bin`, import.meta.url));
    if (!response.ok) throw new Error(response.statusText);
    arrived.set(name, decoded(new Uint8Array(await response.arrayBuffer())));
  } catch {
    asked.delete(name); // The next move of the map asks again.
  }
}

export function levelAt(zoom) {
  const level = LEVELS.findIndex(({ lastZoom }) => Math.round(zoom) <= lastZoom);
  return level < 0 ? LEVELS.length - 1 : level;
}

// The cells under these pixels of a world so many pixels wide. `paths` is absent until one is loaded.
export function cellsIn({ min, max }, worldPixels, level) {
  const { across, lastZoom } = LEVELS[level];
  const side = worldPixels / across;
  const scale = worldPixels / (STEPS_A_TILE * 2 ** lastZoom);
  const cells = [];
  for (let row = Math.max(Math.floor(min.y / side), 0); row < Math.min(max.y / side, across); row++) {
    for (let column = Math.floor(min.x / side); column < max.x / side; column++) {
      const name = `${level}-${((column % across) + across) % across}-${row}`;
      cells.push({ name, left: column * side, top: row * side, side, scale, paths: arrived.get(name) });
    }
  }
  return cells;
}

export function load({ name }) {
  if (!asked.has(name)) asked.set(name, fetched(name));
  return asked.get(name);
}
