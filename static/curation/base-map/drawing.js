// Drawing the base map. One canvas covers the view: tiles would show seams between whole zooms.

import { LAST_DETAILED_ZOOM, cellsIn, levelAt, load } from "./cells.js";

const CREDIT = '<a href="https://www.naturalearthdata.com/">Natural Earth</a>';
const SPARE = 0.3; // Of the view, on each side, so that a short drag shows no edge.

function paintLand({ fill, stroke }, { land, lakes, rivers }, zoom) {
  const closeness = Math.min(zoom / LAST_DETAILED_ZOOM, 1);
  stroke(land, "shallows", 3 + 9 * closeness);
  stroke(land, "shallows", 2 + 3 * closeness);
  // The land then covers the inner half of each stroke.
  stroke(land, "shore", 0.9 + 0.9 * closeness);
  fill(land, "land");
  stroke(rivers, "river", 0.25 + 1.25 * closeness);
  stroke(lakes, "shore", 0.6 + 0.9 * closeness);
  fill(lakes, "sea");
  fill(lakes, "shallows");
}

function paintBorders({ stroke }, { borders }, zoom) {
  stroke(borders, "border", zoom < 4 ? 0.6 : 1);
}

const Drawing = L.Layer.extend({
  initialize(paint, options) {
    this.paint = paint;
    L.setOptions(this, options);
    this.canvas = document.createElement("canvas");
    this.refresh = this.refresh.bind(this);
    this.scheme = matchMedia("screen and (prefers-color-scheme: dark)");
    this.themeWatcher = new MutationObserver(this.refresh);
  },

  getEvents() {
    return { moveend: this.refresh, drag: this.keepUp };
  },

  onAdd(map) {
    const { pane, zIndex } = this.options;
    this.map = map;
    (map.getPane(pane) ?? map.createPane(pane)).style.zIndex = zIndex;
    // It takes any element, and scales it while the map zooms.
    this.overlay = L.svgOverlay(this.canvas, map.getBounds(), { pane }).addTo(map);
    this.scheme.addEventListener("change", this.refresh);
    this.themeWatcher.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    this.refresh();
  },

  onRemove() {
    this.overlay.remove();
    this.scheme.removeEventListener("change", this.refresh);
    this.themeWatcher.disconnect();
    this.map = null;
  },

  keepUp() {
    if (!this.covered?.contains(this.map.getPixelBounds())) this.refresh();
  },

  async refresh() {
    const inView = () => {
      const { map } = this;
      const world = map.getPixelWorldBounds().getSize().x;
      return cellsIn(map.getPixelBounds(), world, levelAt(map.getZoom()));
    };
    const missing = () => inView().filter((cell) => !cell.paths);
    const { dataset } = this.map.getContainer();
    const wanted = missing();
    if (wanted.length) {
      dataset.baseMap = "loading";
      this.draw();
      await Promise.all(wanted.map(load));
      if (!this.map) return;
    }
    this.draw();
    if (!missing().length) dataset.baseMap = "drawn";
  },

  draw() {
    const { map, canvas } = this;
    const [zoom, view] = [map.getZoom(), map.getPixelBounds()];
    const world = map.getPixelWorldBounds().getSize().x;
    const spare = view.getSize().multiplyBy(SPARE).round();
    this.covered = L.bounds(view.min.subtract(spare), view.max.add(spare));
    // Leaflet places nothing beyond the top and bottom of the world.
    const inWorld = ({ x, y }) => L.point(x, Math.min(Math.max(y, 0), Math.floor(world)));
    const area = L.bounds(inWorld(this.covered.min), inWorld(this.covered.max));
    const density = Math.min(devicePixelRatio, 2);
    const { x: width, y: height } = area.getSize().multiplyBy(density).round();
    Object.assign(canvas, { width, height });
    this.overlay.setBounds(L.latLngBounds(map.unproject(area.min), map.unproject(area.max)));

    const context = Object.assign(canvas.getContext("2d"), { lineJoin: "round", lineCap: "round" });
    // By way of a property, since not every browser's canvas can mix colours.
    const colour = (name) => {
      canvas.style.color = `var(--map-${name})`;
      return getComputedStyle(canvas).color;
    };
    const onCanvas = (x, y) => L.point(x, y).subtract(area.min).multiplyBy(density);

    const paintCell = (cell, within) => {
      // Cut on whole pixels, so that neighbours meet with no seam.
      const from = onCanvas(within.left, within.top).round();
      const to = onCanvas(within.left + within.side, within.top + within.side).round();
      const [corner, scale] = [onCanvas(cell.left, cell.top), cell.scale * density];
      context.save();
      context.beginPath();
      context.rect(from.x, from.y, to.x - from.x, to.y - from.y);
      context.clip();
      context.setTransform(scale, 0, 0, scale, corner.x, corner.y);
      const fill = (path, name) => Object.assign(context, { fillStyle: colour(name) }).fill(path, "evenodd");
      const stroke = (path, name, pixels) =>
        Object.assign(context, { strokeStyle: colour(name), lineWidth: pixels / cell.scale }).stroke(path);
      this.paint({ fill, stroke }, cell.paths, zoom);
      context.restore();
    };

    for (const cell of cellsIn(area, world, levelAt(zoom))) {
      const drawable = cell.paths ? cell : standIn(cell, world, levelAt(zoom));
      if (drawable) paintCell(drawable, cell);
    }
  },
});

// A coarser cell that is already here serves until this one arrives.
function standIn({ left, top, side }, world, level) {
  const middle = L.point(left + side / 2, top + side / 2);
  for (let coarser = level - 1; coarser >= 0; coarser--) {
    const [cell] = cellsIn(L.bounds(middle, middle), world, coarser);
    if (cell?.paths) return cell;
  }
  return null;
}

// Beneath the grid and the tiles, and the borders above them.
export const land = () => new Drawing(paintLand, { pane: "land", zIndex: 100, attribution: CREDIT });
export const borders = () => new Drawing(paintBorders, { pane: "borders", zIndex: 250 });
