// Drawing, on a photograph, the region that a record is about.
import { createViewer, outline } from "./viewer.js";

const LEAST_DRAG_PIXELS = 4;

function typedRegion(input) {
  return /^\d+(,\d+){3}$/.test(input.value) ? input.value.split(",").map(Number) : null;
}

function regionBetween(corners, { width, height }) {
  const within = (value, most) => Math.round(Math.max(0, Math.min(most, value)));
  const xs = corners.map(({ lng }) => within(lng, width));
  const ys = corners.map(({ lat }) => within(-lat, height));
  return [Math.min(...xs), Math.min(...ys), Math.abs(xs[0] - xs[1]), Math.abs(ys[0] - ys[1])];
}

/** Opens the drawing under the item's fields, or closes it. */
export async function toggleDrawing(button) {
  const item = button.closest(".item");
  const open = item.querySelector(".region-drawing");
  if (open) {
    open.hidden = !open.hidden;
    button.ariaExpanded = String(!open.hidden);
    return;
  }
  const panel = Object.assign(document.createElement("div"), { className: "region-drawing" });
  const hint = Object.assign(document.createElement("p"), { className: "hint" });
  hint.textContent = gettext("Drag a box around it. The wheel zooms in where you point, and the arrow keys move.");
  const element = Object.assign(document.createElement("div"), { className: "viewer drawing" });
  panel.append(hint, element);
  item.querySelector(".fields").after(panel);
  button.ariaExpanded = "true";

  const input = button.previousElementSibling;
  const service = `/iiif/${item.querySelector("[name$='-image']").value}`;
  const image = await fetch(`${service}/info.json`).then((response) => response.json());
  const { map, show } = await createViewer(element);
  await show({ service, width: image.width, height: image.height });
  map.dragging.disable();
  map.boxZoom.disable();
  element.scrollIntoView({ block: "nearest" });

  const drawn = L.layerGroup().addTo(map);
  function draw(region) {
    drawn.clearLayers();
    if (region) drawn.addLayer(outline(region));
  }
  let start = null;
  const regionTo = (event) => regionBetween([start.corner, map.mouseEventToLatLng(event)], image);
  element.addEventListener("pointerdown", (event) => {
    if (event.button || event.target.closest(".leaflet-control")) return;
    start = { corner: map.mouseEventToLatLng(event), x: event.clientX, y: event.clientY };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => start && draw(regionTo(event)));
  element.addEventListener("pointerup", (event) => {
    if (!start) return;
    const region = regionTo(event);
    const isDrag = Math.hypot(event.clientX - start.x, event.clientY - start.y) > LEAST_DRAG_PIXELS;
    if (isDrag && region[2] && region[3]) input.value = region.join(",");
    start = null;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  input.addEventListener("input", () => draw(typedRegion(input)));
  draw(typedRegion(input));
}
