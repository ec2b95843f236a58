// A record's map, its images, and the buttons that copy its citation.
"use strict";

(() => {
  const MOST_LABELS = 8;
  // Far enough off to show the neighbours and the coast, by which the map is read.
  const CLOSEST_ZOOM = 8;

  function drawMap(element) {
    const map = CurationMap.create(element);
    const shapes = JSON.parse(document.getElementById("shapes").textContent);
    const layers = shapes.map(({ text, href, note, geometry, isConnection }) => {
      const popup = CurationMap.text(note ? ` (${note})` : "");
      const label = Object.assign(document.createElement(href ? "a" : "bdi"), { textContent: text });
      if (href) label.href = href;
      popup.prepend(label);
      let layer = CurationMap.shape(geometry, "var(--rubric)").bindPopup(popup);
      if (isConnection) {
        const dashed = { className: "connection", color: "var(--link-fg)", dashArray: "5", interactive: false };
        L.geoJSON(geometry, { ...dashed, weight: 1.5 }).addTo(map);
        const end = { type: "Point", coordinates: geometry.coordinates[1] };
        layer = CurationMap.shape(end, "var(--link-fg)", 5).bindPopup(popup);
      }
      const naming = { permanent: true, direction: "top", offset: [0, -2] };
      return href && shapes.length <= MOST_LABELS ? layer.bindTooltip(CurationMap.text(text), naming) : layer;
    });
    const bounds = L.featureGroup(layers).addTo(map).getBounds();
    map.fitBounds(bounds, { animate: false, maxZoom: CLOSEST_ZOOM, padding: [50, 50] });
    CurationDots.show(map, { faint: true });
    // An area drawn over a point would take its clicks.
    layers.forEach((layer, index) => shapes[index].geometry.type === "Point" && layer.bringToFront());
  }

  async function copy(source) {
    const status = document.getElementById("copied");
    try {
      await navigator.clipboard.writeText(source.textContent);
      status.textContent = gettext("Copied.");
    } catch {
      // Browsers keep the clipboard from sites without HTTPS.
      getSelection().selectAllChildren(source);
      status.textContent = gettext("Selected. Copy it with Ctrl+C or ⌘C.");
    }
  }

  // A depiction's link often leads to a page about the image. Its caption then stands alone.
  for (const image of document.querySelectorAll(".figures img")) {
    if (image.complete && !image.naturalWidth) image.remove();
    image.addEventListener("error", () => image.remove());
  }

  const element = document.getElementById("map");
  if (element) drawMap(element);
  for (const button of document.querySelectorAll("[data-copy]")) {
    button.hidden = false;
    button.addEventListener("click", () => copy(document.getElementById(button.dataset.copy)));
  }
})();
