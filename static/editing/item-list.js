// Removes a line from a list of items.
"use strict";

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".item-list [data-remove-line]")) return;
  const list = target.closest(".item-list");
  target.closest("li").remove();
  list.dispatchEvent(new Event("input", { bubbles: true }));
  [...list.querySelectorAll("input:not([type=hidden])")].at(-1)?.focus();
});
