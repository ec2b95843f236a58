// A small map for each pair, with a circle round any position that is only rough.
"use strict";

for (const element of document.querySelectorAll(".duplicate .map")) {
  CurationMap.whenShown(element, () => {
    const map = CurationMap.create(element, { zoomControl: false });
    const bounds = L.latLngBounds([]);
    for (const { side, title, point, radius } of JSON.parse(element.dataset.markers)) {
      const centre = L.latLng(point[1], point[0]);
      const style = { className: `marker-${side}`, weight: 2 };
      L.circle(centre, { ...style, radius: radius * 1000, fillOpacity: 0.08, interactive: false }).addTo(map);
      // Of two sizes, so that both show when they are at one point.
      L.circleMarker(centre, { ...style, radius: 13 - 4 * side, fillOpacity: 0.6 })
        .bindTooltip(CurationMap.text(title))
        .addTo(map);
      bounds.extend(centre.toBounds(radius * 2000));
    }
    map.fitBounds(bounds, { animate: false, maxZoom: 14, padding: [36, 36] });
  });
}
