"use strict";

document.currentScript.previousElementSibling.addEventListener("change", (event) => {
  window.location.search = event.target.value;
});
