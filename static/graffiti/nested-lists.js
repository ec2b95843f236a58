// Adds and removes the items of a nested list. The server reads them in the order of their numbers.

function addItem(list) {
  const items = list.querySelector(":scope > ol");
  const number = Number(list.dataset.next ?? items.children.length);
  list.dataset.next = number + 1;
  const item = list.querySelector(":scope > template").content.firstElementChild.cloneNode(true);
  for (const control of item.querySelectorAll("[data-suffix]")) {
    control.name = `${list.name}-${number}-${control.dataset.suffix}`;
  }
  items.append(item);
  item.querySelector("input, select").focus();
}

function removeItem(list, item) {
  list.dataset.next ??= item.parentElement.children.length;
  item.remove();
  list.querySelector(":scope > .nested-add").focus();
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  const list = target.closest(".nested-list");
  if (target.matches(".nested-add")) addItem(list);
  if (target.matches(".nested-remove")) removeItem(list, target.closest(".nested-item"));
});
