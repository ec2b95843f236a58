// Round the geometry that is being edited: the record's other ones, its neighbours, and a box to go elsewhere.
"use strict";

window.CurationSurroundings = (() => {
  const [OTHER, NEIGHBOUR] = ["#7a4fa3", "#6b7280"];
  const MOST_LABELS = 12;
  const TYPING_MS = 200;
  const latLng = ([longitude, latitude]) => L.latLng(latitude, longitude);

  // `place` puts the geometry at a position, and `drawn` is the layer that shows it.
  function add(editor, map, drawn, place) {
    const of = editor.closest("form").dataset.key ?? "";
    const ask = (question) =>
      fetch(`${editor.dataset.surroundings}?${new URLSearchParams({ of, ...question })}`)
        .then((response) => (response.ok ? response.json() : {}))
        .catch(() => ({}));
    // Beneath what is drawn, which must take the clicks.
    map.createPane("around").style.zIndex = 380;
    showOthers(editor, map, ask);
    showNeighbours(map, ask);
    offerBox(editor, map, ask, (position) => {
      map.setView(latLng(position), Math.max(map.getZoom(), 9), { animate: false });
      if (!drawn.getLayers().length) return place(position);
      const button = Object.assign(document.createElement("button"), { type: "button", className: "button" });
      button.textContent = gettext("Move the location here");
      button.onclick = () => map.closePopup() && place(position);
      map.openPopup(button, latLng(position));
      button.focus();
    });
  }

  async function showOthers(editor, map, ask) {
    const { shapes = [], points = [] } = await ask({});
    const own = editor.closest("[data-prefix]")?.dataset.prefix;
    const style = { pane: "around", className: "other-location", color: OTHER, weight: 2, dashArray: "4", fillOpacity: 0.08 };
    const pointToLayer = (_, point) => L.circleMarker(point, { ...style, radius: 7, fillOpacity: 0.4 });
    const others = L.featureGroup().addTo(map);
    for (const { title, geometry } of shapes.filter(({ prefix }) => prefix !== own)) {
      const label = CurationMap.text(interpolate(gettext("%s (another location of this place)"), [title]));
      L.geoJSON(geometry, { ...style, pointToLayer }).bindTooltip(label).addTo(others);
    }
    if (editor.querySelector("textarea").value.trim()) return;
    if (others.getLayers().length) CurationMap.fit(map, others);
    else if (points.length) map.setView(latLng(points[0].position), 8, { animate: false });
  }

  function showNeighbours(map, ask) {
    const layer = L.layerGroup().addTo(map);
    const style = { pane: "around", className: "neighbour", color: NEIGHBOUR, stroke: false, radius: 4, fillOpacity: 0.7 };
    let latest;
    async function draw() {
      const asked = (latest = CurationMap.view(map));
      const { points = [] } = await ask({ view: asked });
      if (asked !== latest) return;
      const naming = { permanent: points.length <= MOST_LABELS, direction: "right", className: "neighbour-label" };
      layer.clearLayers();
      for (const { title, position } of points) {
        L.circleMarker(latLng(position), style).bindTooltip(CurationMap.text(title), naming).addTo(layer);
      }
    }
    map.on("moveend", draw);
    draw();
  }

  function offerBox(editor, map, ask, goToPosition) {
    const [box, meanings] = [".go-to input", ".meanings"].map((part) => editor.querySelector(part));
    let timer;

    function choice(title, note, go) {
      const button = Object.assign(document.createElement("button"), { type: "button", dir: "auto" });
      button.append(title, " ", Object.assign(CurationMap.text(note), { className: "quiet" }));
      button.onclick = () => {
        meanings.replaceChildren();
        box.focus();
        go();
      };
      return button;
    }

    async function suggest() {
      clearTimeout(timer);
      const text = box.value;
      const { position, points = [], error } = text.trim() ? await ask({ text }) : {};
      if (text !== box.value) return;
      const jump = (to) => () => map.setView(latLng(to), 10, { animate: false });
      meanings.replaceChildren(...points.map((one) => choice(one.title, one.note, jump(one.position))));
      if (error) meanings.append(Object.assign(CurationMap.text(error), { className: "hint" }));
      if (!position) return;
      const [x, y] = position.map((degrees) => Number(Math.abs(degrees).toFixed(5)));
      const words = `${y}° ${position[1] < 0 ? "S" : "N"}, ${x}° ${position[0] < 0 ? "W" : "E"}`;
      meanings.append(choice(words, "", () => goToPosition(position)));
    }

    box.addEventListener("input", (event) => {
      event.stopPropagation(); // Looking for a place is no unsaved work.
      clearTimeout(timer);
      timer = setTimeout(suggest, TYPING_MS);
    });
    box.addEventListener("keydown", async (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault(); // It would save the record.
      await suggest();
      meanings.querySelector("button")?.click();
    });
  }

  return { add };
})();
