// A deep-zoom view of one photograph. At zoom 0, one unit of the map is one pixel of the image.
const TILE = 512;
let leaflet;

/** A page without a map has no Leaflet yet. */
function loadLeaflet() {
  const add = (tag, attributes) =>
    new Promise((onload, onerror) =>
      document.head.append(Object.assign(document.createElement(tag), attributes, { onload, onerror })),
    );
  const address = (name) => new URL(`../leaflet/${name}`, import.meta.url);
  leaflet ??=
    window.L ??
    Promise.all([add("link", { rel: "stylesheet", href: address("leaflet.css") }), add("script", { src: address("leaflet.js") })]);
  return leaflet;
}

export function boundsOf([x, y, width, height]) {
  return L.latLngBounds([-y, x], [-y - height, x + width]);
}

export function outline(region) {
  return L.rectangle(boundsOf(region), { color: "#ffd23f", fill: false, interactive: false, weight: 2 });
}

function tileLayer({ service, width, height }) {
  const top = Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE)));
  const Tiles = L.GridLayer.extend({
    // In a box of its own, since Leaflet would stretch a narrow tile at the edge.
    createTile({ x, y, z }, done) {
      const scale = 2 ** -z;
      const [left, upper] = [x * TILE * scale, y * TILE * scale];
      const sides = [width - left, height - upper].map((rest) => Math.min(rest, TILE * scale));
      const size = sides.map((side) => Math.ceil(side / scale));
      const box = document.createElement("div");
      const image = box.appendChild(new Image());
      Object.assign(image, { alt: "", onload: () => done(null, box), onerror: (error) => done(error, box) });
      image.src = `${service}/${[left, upper, ...sides]}/${size}/0/default.jpg`;
      return box;
    },
    // Leaflet takes the nearest level, which may be too coarse to read a scratch in.
    _clampZoom(zoom) {
      return Math.max(-top, Math.min(0, zoom + (L.Browser.retina ? 1 : 0)));
    },
  });
  return new Tiles({ tileSize: TILE, minZoom: -20, bounds: boundsOf([0, 0, width, height]) });
}

async function plainLayer(url) {
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  const whole = [0, 0, image.naturalWidth, image.naturalHeight];
  return [L.imageOverlay(url, boundsOf(whole)), whole];
}

function addFullScreen(map) {
  const control = L.control({ position: "topleft" });
  control.onAdd = () => {
    const bar = L.DomUtil.create("div", "leaflet-bar");
    const link = Object.assign(L.DomUtil.create("a", "", bar), { href: "#", textContent: "⤢", title: gettext("Full screen") });
    link.setAttribute("role", "button");
    link.setAttribute("aria-label", link.title);
    L.DomEvent.disableClickPropagation(bar).on(link, "click", (event) => {
      event.preventDefault();
      document.fullscreenElement ? document.exitFullscreen() : map.getContainer().requestFullscreen();
    });
    return bar;
  };
  if (document.fullscreenEnabled) control.addTo(map);
}

export async function createViewer(element) {
  await loadLeaflet();
  element.hidden = false;
  const map = L.map(element, { crs: L.CRS.Simple, attributionControl: false, minZoom: -10, maxZoom: 2, zoomSnap: 0 });
  const layers = L.layerGroup().addTo(map);
  let target;
  let turn = 0;
  // In a closed tab it has no size yet.
  const fit = () => target && element.clientWidth && map.invalidateSize().fitBounds(target, { animate: false });
  new ResizeObserver(fit).observe(element);
  addFullScreen(map);

  /** Takes `{service, width, height, region}`, or the `{url}` of an image that is elsewhere. */
  async function show(photograph) {
    const own = ++turn;
    const [layer, whole] = photograph.url
      ? await plainLayer(photograph.url)
      : [tileLayer(photograph), [0, 0, photograph.width, photograph.height]];
    if (own !== turn) return;
    layers.clearLayers();
    target = photograph.region ? boundsOf(photograph.region).pad(0.25) : boundsOf(whole);
    fit();
    layers.addLayer(layer);
    if (photograph.region) layers.addLayer(outline(photograph.region));
  }
  return { map, show };
}
