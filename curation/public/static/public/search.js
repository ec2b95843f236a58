// The map of a search. The server gathers the records into dots for each view.
"use strict";

(() => {
  const FEW_DOTS = 150;
  const element = document.getElementById("map");
  const note = document.getElementById("map-note");
  const usualNote = note.textContent;
  const { bounds, query } = JSON.parse(document.getElementById("map-search").textContent);
  const renderer = L.canvas({ tolerance: 4 });
  const map = CurationMap.create(element, { minZoom: 1, worldCopyJump: true });
  const layer = L.featureGroup().addTo(map);
  let drawing;

  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function withSearch(parameters) {
    const all = new URLSearchParams(query);
    Object.entries(parameters).forEach(([name, value]) => all.set(name, value));
    return all;
  }

  async function ask(url, parameters, signal) {
    try {
      const response = await fetch(`${url}?${withSearch(parameters)}`, { signal });
      if (!response.ok) throw new Error(response.statusText);
      const answer = await response.json();
      if (note.textContent !== usualNote) note.textContent = usualNote;
      return answer;
    } catch {
      if (!signal?.aborted) note.textContent = "The map could not be loaded. Move it to try again.";
      return null;
    }
  }

  // West may lie east of east: the view then crosses the antimeridian.
  function view() {
    const seen = map.getBounds();
    const isWhole = seen.getEast() - seen.getWest() >= 360;
    const wrap = (longitude) => L.Util.wrapNum(longitude, [-180, 180], true);
    const [west, east] = isWhole ? [-180, 180] : [wrap(seen.getWest()), wrap(seen.getEast())];
    const sides = [west, Math.max(seen.getSouth(), -90), east, Math.min(seen.getNorth(), 90)];
    return sides.map((side) => Number(side.toFixed(5)));
  }

  async function draw() {
    drawing?.abort();
    drawing = new AbortController();
    const [west, south, east, north] = view();
    const boxes = west > east ? [[west, south, 180, north], [-180, south, east, north]] : [view()];
    const zoom = Math.round(map.getZoom());
    const answers = await Promise.all(
      boxes.map((box) => ask(element.dataset.dots, { view: box, zoom }, drawing.signal)),
    );
    if (answers.includes(null)) return;
    const dots = answers.flatMap((answer) => answer.dots.map((dot) => [...dot, answer.zoom]));
    const fillColor = getComputedStyle(element).getPropertyValue("--rubric");
    const [least, growth, fillOpacity] = dots.length < FEW_DOTS ? [5, 1, 0.8] : [1.6, 0.42, 0.7];
    const middle = map.getCenter().lng;
    layer.clearLayers();
    for (const [longitude, latitude, count, column, row, zoom] of dots) {
      const nearest = longitude + 360 * Math.round((middle - longitude) / 360);
      const radius = least + growth * Math.min(Math.log2(count), 8);
      const style = { renderer, radius, fillColor, fillOpacity, stroke: false };
      L.circleMarker([latitude, nearest], { ...style, count, cell: { zoom, column, row } }).addTo(layer);
    }
    element.dataset.drawn = dots.length;
  }

  async function open(dot) {
    const answer = await ask(element.dataset.records, dot.options.cell);
    if (!answer) return;
    const content = make("div");
    const list = content.appendChild(make("ul"));
    for (const { text, href } of answer.records) {
      list.appendChild(make("li")).append(make("a", { textContent: text, href, dir: "auto" }));
    }
    const more = dot.options.count - answer.records.length;
    if (more > 0) {
      content.append(make("p", { className: "note", textContent: `and ${more.toLocaleString("en")} more` }));
      const isClosest = map.getZoom() >= map.getMaxZoom();
      const button = make("button", { className: "quiet", textContent: isClosest ? "List them" : "Zoom in" });
      button.addEventListener("click", () => {
        if (isClosest) searchArea();
        else map.closePopup().setView(dot.getLatLng(), map.getZoom() + 3);
      });
      content.append(button);
    }
    map.openPopup(content, dot.getLatLng());
  }

  function searchArea() {
    location.assign(`/?${withSearch({ bbox: view() })}`);
  }

  const [west, south, east, north] = bounds;
  const corners = [[south, west], [north, west > east ? east + 360 : east]];
  const isArea = new URLSearchParams(query).has("bbox");
  map.fitBounds(corners, { animate: false, ...(isArea ? { padding: [-2, -2] } : { maxZoom: 9, padding: [16, 16] }) });
  map.on("moveend", draw);
  layer.on("click", (event) => open(event.propagatedFrom));
  document.getElementById("search-area").addEventListener("click", searchArea);
  draw();
})();
