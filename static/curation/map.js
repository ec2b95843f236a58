// The base of every map: land and water, a grid of degrees, and the layers that a reader may choose.
"use strict";

// A site's own base template may not load the translations.
window.gettext ??= (text) => text;
window.interpolate ??= (text, values) => text.replace(/%s/g, () => values.shift());

window.CurationMap = (() => {
  const GRID_STEPS = [90, 30, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
  const LEAST_GRID_PIXELS = 65;

  // Leaflet takes a string for HTML, so people's text goes to it as an element.
  function text(content) {
    return Object.assign(document.createElement("span"), { textContent: content });
  }

  // Loaded from here, so that a page with a map needs no other script.
  function addBackground(map) {
    const unloaded = () => (map.getContainer().dataset.baseMap = "failed");
    import("./base-map/choices.js").then(({ offerLayers }) => offerLayers(map), unloaded);
  }

  function addGrid(map) {
    // Over the land and beneath the tiles, so that it shows only where there are none.
    map.createPane("grid").style.zIndex = 150;
    const grid = L.layerGroup().addTo(map);
    const quiet = { pane: "grid", interactive: false, keyboard: false };
    const mark = (from, to, degrees, iconAnchor) => {
      const html = text(`${Number(degrees.toFixed(3))}°`);
      L.polyline([from, to], { ...quiet, color: "#888", opacity: 0.2, weight: 1 }).addTo(grid);
      const icon = L.divIcon({ className: "graticule-label", html, iconAnchor, iconSize: null });
      L.marker(from, { ...quiet, icon }).addTo(grid);
    };
    map.on("moveend", () => {
      const view = map.getBounds();
      const [west, east] = [view.getWest(), view.getEast()];
      const [south, north] = [Math.max(view.getSouth(), -85), Math.min(view.getNorth(), 85)];
      const narrowest = ((east - west) / map.getSize().x) * LEAST_GRID_PIXELS;
      const step = GRID_STEPS.findLast((size) => size >= narrowest) ?? GRID_STEPS[0];
      grid.clearLayers();
      for (let x = Math.ceil(west / step) * step; x <= east; x += step) {
        mark([north, x], [south, x], x, [-3, -2]);
      }
      for (let y = Math.ceil(south / step) * step; y <= north; y += step) {
        mark([y, west], [y, east], y, [-3, 15]);
      }
    });
  }

  function create(element, options = {}) {
    L.Control.Zoom.mergeOptions({ zoomInTitle: gettext("Zoom in"), zoomOutTitle: gettext("Zoom out") });
    const map = L.map(element, { maxZoom: 19, scrollWheelZoom: false, ...options });
    addBackground(map);
    addGrid(map);
    L.control.scale({ imperial: false }).addTo(map);
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => map.scrollWheelZoom.disable());
    return map.setView([38, 20], 4);
  }

  function shape(geoJson, color = "#b4451f", radius = 7) {
    return L.geoJSON(geoJson, {
      style: { color, weight: 2 },
      pointToLayer: (_, point) => L.circleMarker(point, { radius, fillOpacity: 0.6 }),
    });
  }

  function fit(map, layer) {
    const bounds = layer.getBounds();
    if (bounds.isValid()) map.fitBounds(bounds, { animate: false, maxZoom: 11, padding: [30, 30] });
  }

  // West may lie east of east: the view then crosses the antimeridian.
  function view(map) {
    const seen = map.getBounds();
    const isWhole = seen.getEast() - seen.getWest() >= 360;
    const wrap = (longitude) => L.Util.wrapNum(longitude, [-180, 180], true);
    const [west, east] = isWhole ? [-180, 180] : [wrap(seen.getWest()), wrap(seen.getEast())];
    const sides = [west, Math.max(seen.getSouth(), -90), east, Math.min(seen.getNorth(), 90)];
    return sides.map((side) => Number(side.toFixed(5)));
  }

  // A map made inside a closed tab would measure nothing, so it waits until it has a size.
  function whenShown(element, start) {
    const observer = new ResizeObserver(() => {
      if (!element.offsetWidth) return;
      observer.disconnect();
      start();
    });
    observer.observe(element);
  }

  return { create, fit, shape, text, view, whenShown };
})();
