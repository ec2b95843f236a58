// Choosing a colleague writes their username into the comment. A link to a resolved thread opens it.
"use strict";

for (const choice of document.querySelectorAll("[data-mention]")) {
  choice.hidden = false;
  choice.addEventListener("change", () => {
    const box = choice.form.elements.text;
    const gap = /\S$/.test(box.value.slice(0, box.selectionStart)) ? " " : "";
    box.setRangeText(`${gap}@${choice.value} `, box.selectionStart, box.selectionEnd, "end");
    choice.value = "";
    box.focus();
  });
}
document.getElementById(location.hash.slice(1))?.setAttribute("open", "");
