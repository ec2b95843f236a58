// Shows a changed geometry as two shapes: the old one red and dashed, the new one green.
"use strict";

for (const element of document.querySelectorAll(".differences [data-shapes]")) {
  CurationMap.whenShown(element, () => {
    const map = CurationMap.create(element);
    const [before, after] = JSON.parse(element.dataset.shapes);
    const both = L.featureGroup().addTo(map);
    const add = (geometry, color, name) =>
      CurationMap.shape(geometry, color).bindTooltip(name).addTo(both);
    if (before) add(before, "#cf222e", gettext("Before")).setStyle({ dashArray: "4" });
    if (after) add(after, "#1a7f37", gettext("After"));
    CurationMap.fit(map, both);
  });
}
