// The columns page: the first rows on a map, and each choice shown at once.
"use strict";

(() => {
  const PAUSE_MILLISECONDS = 300;
  const form = document.querySelector("[data-columns]");
  const maps = new Map();
  let changes = 0;

  function draw(element) {
    const text = document.getElementById(element.dataset.features).textContent;
    const features = JSON.parse(text);
    element.closest("figure").hidden = !features.length;
    if (!features.length || maps.get(element)?.text === text) return;
    const map = maps.get(element)?.map ?? CurationMap.create(element);
    maps.get(element)?.layer.remove();
    const layer = CurationMap.shape(features).addTo(map);
    layer.bindTooltip((shape) => CurationMap.text(shape.feature.properties.title));
    map.invalidateSize();
    CurationMap.fit(map, layer);
    maps.set(element, { map, layer, text });
  }

  // Parts are replaced only where they differ, so that the control in use keeps its place.
  function update(shown, fresh) {
    if (shown.isEqualNode(fresh) && !shown.matches?.("select, :has(select)")) return;
    const isAlike = shown.nodeName === fresh.nodeName && shown.id === fresh.id;
    if (isAlike && shown.matches?.("select, input") && shown.length === fresh.length && shown.type === fresh.type) {
      if (shown !== document.activeElement) Object.assign(shown, { value: fresh.value, checked: fresh.checked });
      shown.name = fresh.name;
    } else if (isAlike && shown.matches?.(":has(select, input)")) {
      shown.className = fresh.className;
      const [old, next] = [[...shown.childNodes], [...fresh.childNodes]];
      next.forEach((node, index) => (old[index] ? update(old[index], node) : shown.append(node)));
      old.slice(next.length).forEach((node) => node.remove());
    } else {
      shown.replaceWith(fresh);
    }
  }

  async function look(change) {
    if (change !== changes) return;
    const status = form.querySelector(".last [role=status]");
    try {
      const response = await fetch(location.href, { method: "POST", body: new URLSearchParams(new FormData(form)) });
      if (response.redirected) return location.assign(response.url);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (change !== changes) return;
      for (const part of form.querySelectorAll("[data-live]")) update(part, page.getElementById(part.id));
      form.querySelectorAll(".map").forEach(draw);
      status.textContent = page.querySelector(".last [role=status]").textContent;
    } catch {
      status.textContent = gettext("The site is not answering. Your choices are still here.");
    }
    form.removeAttribute("aria-busy");
  }

  form.addEventListener("change", (event) => {
    if (!event.target.name || event.target.closest(".map")) return;
    form.setAttribute("aria-busy", "true");
    setTimeout(look, PAUSE_MILLISECONDS, ++changes);
  });
  form.querySelector("[data-without-script]")?.remove();
  form.querySelectorAll(".map").forEach(draw);
})();
