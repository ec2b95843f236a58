// Leaflet.draw's words, in the page's language.
"use strict";

(() => {
  const { draw, edit } = L.drawLocal;
  const action = (text) => ({ text, title: text });
  Object.assign(draw.toolbar, {
    actions: action(gettext("Cancel")),
    finish: action(gettext("Finish")),
    undo: action(gettext("Delete last point")),
  });
  Object.assign(draw.toolbar.buttons, {
    marker: gettext("Draw a marker"),
    polyline: gettext("Draw a polyline"),
    polygon: gettext("Draw a polygon"),
    rectangle: gettext("Draw a rectangle"),
  });
  const [start, cont] = [gettext("Click to start drawing."), gettext("Click to go on.")];
  draw.handlers.marker.tooltip.start = gettext("Click the map to place the marker.");
  draw.handlers.polyline.tooltip = { start, cont, end: gettext("Click the last point to finish.") };
  draw.handlers.polygon.tooltip = { start, cont, end: gettext("Click the first point to finish.") };
  edit.toolbar.actions = {
    save: action(gettext("Save")),
    cancel: action(gettext("Cancel")),
    clearAll: action(gettext("Clear all")),
  };
  const nothing = gettext("Nothing is drawn yet");
  edit.toolbar.buttons = {
    edit: gettext("Edit layers"),
    remove: gettext("Delete layers"),
    editDisabled: nothing,
    removeDisabled: nothing,
  };
  edit.handlers.edit.tooltip = { text: gettext("Drag the handles or the marker."), subtext: "" };
  edit.handlers.remove.tooltip.text = gettext("Click what you want to remove.");
})();
