// A map to draw on, kept in step with the text beneath it, which is what the form sends.
"use strict";

(() => {
  const COLOR = "#b4451f";

  // Leaflet.draw edits only single points, lines and polygons.
  function pieces(geometry) {
    if (geometry.type === "GeometryCollection") return geometry.geometries.flatMap(pieces);
    if (!geometry.type.startsWith("Multi")) return [geometry];
    return geometry.coordinates.map((coordinates) => ({ type: geometry.type.slice(5), coordinates }));
  }

  function joined(geometries) {
    if (geometries.length === 1) return geometries[0];
    const { type } = geometries[0];
    return geometries.every((other) => other.type === type)
      ? { type: `Multi${type}`, coordinates: geometries.map((one) => one.coordinates) }
      : { type: "GeometryCollection", geometries };
  }

  // The map repeats to the east and the west, and Leaflet goes on counting degrees there.
  function wrapped(coordinates) {
    if (Array.isArray(coordinates[0])) return coordinates.map(wrapped);
    const [longitude, ...rest] = coordinates;
    const turns = Math.abs(longitude) > 180 ? Math.round(longitude / 360) : 0;
    return [Number((longitude - 360 * turns).toFixed(7)), ...rest];
  }

  async function parsed(text, url) {
    const token = document.querySelector("[name=csrfmiddlewaretoken]").value;
    const body = new URLSearchParams({ text, csrfmiddlewaretoken: token });
    return (await fetch(url, { method: "POST", body })).json();
  }

  function start(editor) {
    const [element, textarea] = [".map", "textarea"].map((part) => editor.querySelector(part));
    const [message, crossing] = [".errorlist", ".crossing"].map((part) => editor.querySelector(part));
    const map = CurationMap.create(element);
    const drawn = L.featureGroup().addTo(map);
    const shapeOptions = { color: COLOR, weight: 2 };
    map.addControl(
      new L.Control.Draw({
        edit: { featureGroup: drawn },
        draw: {
          polygon: { shapeOptions },
          polyline: { shapeOptions },
          rectangle: { shapeOptions, showArea: false },
          circle: false,
          circlemarker: false,
        },
      }),
    );

    function write() {
      const geometries = drawn.getLayers().map((layer) => {
        const { type, coordinates } = layer.toGeoJSON(7).geometry;
        return { type, coordinates: wrapped(coordinates) };
      });
      textarea.value = geometries.length ? JSON.stringify(joined(geometries)) : "";
      textarea.dispatchEvent(new Event("input", { bubbles: true }));
      check();
    }

    // Null if the text has changed meanwhile.
    async function check() {
      const text = textarea.value;
      const answer = text.trim() ? await parsed(text, editor.dataset.parser) : {};
      if (text !== textarea.value) return null;
      const button = crossing.querySelector("button");
      message.textContent = answer.error ?? "";
      crossing.querySelector("span").textContent = answer.warning ?? "";
      crossing.hidden = !answer.warning;
      button.hidden = !answer.cut;
      button.onclick = () => replaceWith(answer.cut);
      return answer;
    }

    function replaceWith(geometry) {
      textarea.value = JSON.stringify(geometry);
      textarea.dispatchEvent(new Event("input", { bubbles: true }));
      read();
    }

    async function read() {
      const answer = await check();
      if (!answer) return;
      const { geometry } = answer;
      drawn.clearLayers();
      if (geometry) L.geoJSON(pieces(geometry), { style: shapeOptions }).eachLayer((l) => l.addTo(drawn));
      CurationMap.fit(map, drawn);
    }

    map.on(L.Draw.Event.CREATED, ({ layer }) => drawn.addLayer(layer) && write());
    map.on(`${L.Draw.Event.EDITED} ${L.Draw.Event.DELETED}`, write);
    textarea.addEventListener("change", read);
    CurationSurroundings.add(editor, map, drawn, (coordinates) => replaceWith({ type: "Point", coordinates }));
    read();
  }

  function startWithin(root) {
    for (const editor of root.querySelectorAll(".geometry-editor")) {
      CurationMap.whenShown(editor, () => start(editor));
    }
  }

  document.addEventListener("DOMContentLoaded", () => startWithin(document));
  document.addEventListener("formset:added", (event) => startWithin(event.target));
})();
