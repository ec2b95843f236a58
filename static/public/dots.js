// Any number of records on a map. The server gathers them into dots for each view.
"use strict";

window.CurationDots = (() => {
  const FEW_DOTS = 150;
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  function withSearch(query, parameters) {
    const all = new URLSearchParams(query);
    Object.entries(parameters).forEach(([name, value]) => all.set(name, value));
    return all;
  }

  function listRecordsInView(map, query) {
    location.assign(`/?${withSearch(query, { bbox: CurationMap.view(map) })}`);
  }

  // Shows the records that a search finds; `faint` makes them the background of something else.
  function show(map, { query = "", faint = false } = {}) {
    const element = map.getContainer();
    const note = document.getElementById("map-note");
    const usualNote = note.textContent;
    map.createPane("dots").style.zIndex = 350;
    const renderer = L.canvas({ pane: "dots", tolerance: 4 });
    const layer = L.featureGroup().addTo(map);
    let drawing;

    async function ask(url, parameters, signal) {
      try {
        const response = await fetch(`${url}?${withSearch(query, parameters)}`, { signal });
        if (!response.ok) throw new Error(response.statusText);
        const answer = await response.json();
        if (note.textContent !== usualNote) note.textContent = usualNote;
        return answer;
      } catch {
        if (!signal?.aborted) note.textContent = gettext("The map could not be loaded. Move it to try again.");
        return null;
      }
    }

    async function draw() {
      drawing?.abort();
      drawing = new AbortController();
      const [west, south, east, north] = CurationMap.view(map);
      const halves = [[west, south, 180, north], [-180, south, east, north]];
      const boxes = west > east ? halves : [CurationMap.view(map)];
      const asked = { zoom: Math.round(map.getZoom()) };
      const answers = await Promise.all(
        boxes.map((box) => ask(element.dataset.dots, { ...asked, view: box }, drawing.signal)),
      );
      if (answers.includes(null)) return;
      const dots = answers.flatMap((answer) => answer.dots.map((dot) => [...dot, answer.zoom]));
      const isSparse = dots.length < FEW_DOTS;
      const [least, growth] = isSparse ? [faint ? 3 : 5, 0.8] : [1.6, 0.25];
      const style = {
        renderer,
        stroke: false,
        fillColor: getComputedStyle(element).getPropertyValue(faint ? "--edge" : "--rubric"),
        fillOpacity: faint ? 0.55 : 0.75,
      };
      const middle = map.getCenter().lng;
      layer.clearLayers();
      for (const [longitude, latitude, count, column, row, zoom] of dots) {
        const nearest = longitude + 360 * Math.round((middle - longitude) / 360);
        const radius = least + growth * Math.min(Math.log2(count), 7);
        const cell = { zoom, column, row };
        L.circleMarker([latitude, nearest], { ...style, radius, count, cell }).addTo(layer);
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
        const isClosest = map.getZoom() >= map.getMaxZoom();
        const words = isClosest ? gettext("%s more: list them") : gettext("%s more: zoom in");
        const textContent = interpolate(words, [more.toLocaleString(document.documentElement.lang)]);
        content.appendChild(make("button", { className: "quiet", textContent })).onclick = () => {
          if (isClosest) listRecordsInView(map, query);
          else map.closePopup().setView(dot.getLatLng(), map.getZoom() + 3);
        };
      }
      map.openPopup(content, dot.getLatLng());
    }

    map.on("moveend", draw);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
    layer.on("click", (event) => open(event.propagatedFrom));
    document.getElementById("search-area").onclick = () => listRecordsInView(map, query);
    draw();
  }

  return { show };
})();
