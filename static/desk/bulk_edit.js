// Choosing what to do brings up the box for its value.
"use strict";

document.getElementById("edit").addEventListener("change", (event) => event.target.form.submit());
