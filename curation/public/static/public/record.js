// A record's map, and the buttons that copy its citation.
"use strict";

(() => {
  function drawMap(element) {
    const map = CurationMap.create(element);
    const color = getComputedStyle(element).getPropertyValue("--rubric");
    const shapes = JSON.parse(document.getElementById("shapes").textContent);
    const layers = shapes.map(({ text, href, note, geometry }) => {
      const popup = CurationMap.text(note ? ` (${note})` : "");
      const label = Object.assign(document.createElement(href ? "a" : "bdi"), { textContent: text });
      if (href) label.href = href;
      popup.prepend(label);
      return CurationMap.shape(geometry, color).bindPopup(popup);
    });
    CurationMap.fit(map, L.featureGroup(layers).addTo(map));
    // An area drawn over a point would take its clicks.
    layers.forEach((layer, index) => shapes[index].geometry.type === "Point" && layer.bringToFront());
  }

  async function copy(source) {
    const status = document.getElementById("copied");
    try {
      await navigator.clipboard.writeText(source.textContent);
      status.textContent = "Copied.";
    } catch {
      // Browsers keep the clipboard from sites without HTTPS.
      getSelection().selectAllChildren(source);
      status.textContent = "Selected. Copy it with Ctrl+C or ⌘C.";
    }
  }

  const element = document.getElementById("map");
  if (element) drawMap(element);
  for (const button of document.querySelectorAll("[data-copy]")) {
    button.hidden = false;
    button.addEventListener("click", () => copy(document.getElementById(button.dataset.copy)));
  }
})();
