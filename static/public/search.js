// The map of a search.
"use strict";

(() => {
  const { bounds, query } = JSON.parse(document.getElementById("map-search").textContent);
  const options = { minZoom: 1, zoomSnap: 0.25, worldCopyJump: true };
  const map = CurationMap.create(document.getElementById("map"), options);
  const [west, south, east, north] = bounds;
  const corners = [[south, west], [north, west > east ? east + 360 : east]];
  const isArea = new URLSearchParams(query).has("bbox");
  const framing = isArea ? { padding: [-2, -2] } : { maxZoom: 9, padding: [20, 20] };
  map.fitBounds(corners, { animate: false, ...framing });
  CurationDots.show(map, { query });
})();
