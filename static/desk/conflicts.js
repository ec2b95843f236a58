// Going to the box for another value chooses it.
"use strict";

for (const type of ["input", "pointerdown"]) {
  document.addEventListener(type, (event) => {
    const side = event.target.closest?.(".conflict-form .side.other");
    if (side) side.querySelector(".side-name input").checked = true;
  });
}
