// The layers that a reader may choose. No other host is asked for anything until one is chosen.

import { LAST_DETAILED_ZOOM } from "./cells.js";
import { borders, land } from "./drawing.js";

const OPEN_STREET_MAP = {
  name: "OpenStreetMap",
  url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
  attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
};
const [BACKGROUND, BORDERS] = ["curation.background-map", "curation.modern-borders"];
const NO_TILES = "none";

// A browser that blocks storage throws. The choice then lasts as long as the page.
function recalled(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function remember(key, value) {
  try {
    localStorage.setItem(key, value);
  } catch {
    // As above.
  }
}

function offerStreets(map, name, { isPlain, choose }) {
  const button = Object.assign(L.DomUtil.create("button", "street-offer"), {
    type: "button",
    textContent: interpolate(gettext("More detail: show %s"), [name]),
    title: gettext("Loads map tiles from their own server"),
    onclick: choose,
  });
  L.DomEvent.disableClickPropagation(button);
  Object.assign(L.control({ position: "bottomright" }), { onAdd: () => button }).addTo(map);
  const update = () => {
    const isOffered = isPlain() && map.getZoom() > LAST_DETAILED_ZOOM;
    button.style.display = isOffered ? "" : "none";
  };
  map.on("zoomend baselayerchange", update);
  update();
}

export function offerLayers(map) {
  const { tileUrl, tileAttribution, tileLayers = "[]" } = map.getContainer().dataset;
  const streets = tileUrl
    ? { name: gettext("Background map"), url: tileUrl, attribution: tileAttribution }
    : OPEN_STREET_MAP;
  const label = (name) => CurationMap.text(name).outerHTML;
  const control = L.control.layers();

  // The land stays beneath any tiles, which may cover only a region, or fail to come.
  land().addTo(map);
  const plain = L.layerGroup([], { id: NO_TILES });
  control.addBaseLayer(plain, gettext("Land and water"));
  // Remembered by address: a reader who chose one host has not chosen the next under that name.
  const tiled = [streets, ...JSON.parse(tileLayers)].map(({ name, url, attribution, max_zoom = 19 }) => {
    const layer = L.tileLayer(url, { id: url, attribution, maxNativeZoom: max_zoom, maxZoom: 24 });
    control.addBaseLayer(layer, label(name));
    return layer;
  });
  const backgrounds = [plain, ...tiled];
  const [streetTiles] = tiled;
  // "yes" is what browsers hold from when there was only one layer to choose.
  const chosen = recalled(BACKGROUND) === "yes" ? streets.url : recalled(BACKGROUND);
  const usual = tileUrl ? streetTiles : plain;
  (backgrounds.find((layer) => layer.options.id === chosen) ?? usual).addTo(map);

  const modernBorders = borders();
  control.addOverlay(modernBorders, gettext("Modern borders"));
  if (recalled(BORDERS) === "yes") modernBorders.addTo(map);

  control.addTo(map);
  // In a form, choosing a layer is no edit.
  L.DomEvent.on(control.getContainer(), "input change", L.DomEvent.stopPropagation);
  map.on("baselayerchange", ({ layer }) => remember(BACKGROUND, layer.options.id));
  map.on("overlayadd overlayremove", () => remember(BORDERS, map.hasLayer(modernBorders) ? "yes" : "no"));
  offerStreets(map, streets.name, {
    isPlain: () => map.hasLayer(plain),
    choose: () => map.removeLayer(plain).addLayer(streetTiles).getContainer().focus(),
  });
}
