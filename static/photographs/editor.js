// Adding photographs to the record that is being edited. Each becomes an item of the form.
import { toggleDrawing } from "./region.js";

const PAUSE_MS = 250;
const section = document.getElementById("section-photographs");
const box = section?.querySelector(".add-photographs");
const form = section?.closest("form");
const made = (tag, attributes) => Object.assign(document.createElement(tag), attributes);
let uploads = Promise.resolve();
let waiting = 0;

function addItem({ values, thumbnail }) {
  const held = section.querySelector(`.items [name$="-image"][value="${values.image}"]`);
  if (held) {
    held.closest(".item").querySelector("[name$='-remove']").checked = false;
    return complain(`${values.file_name}: ${gettext("This record has it already.")}`);
  }
  section.querySelector(":scope > [data-add]").click();
  const item = section.querySelector(":scope > .items").lastElementChild;
  for (const [name, value] of Object.entries(values)) form.elements[`${item.dataset.prefix}-${name}`].value = value;
  item.querySelector("img").src = thumbnail;
  form.dispatchEvent(new Event("input"));
}

function complain(textContent) {
  box.querySelector(".errorlist").append(made("li", { textContent }));
}

async function send(file) {
  box.querySelector("[role=status]").textContent = `Sending ${file.name} (${waiting} to go)…`;
  const body = new FormData();
  body.append("file", file);
  const headers = { "X-CSRFToken": form.elements.csrfmiddlewaretoken.value };
  const response = await fetch(box.dataset.uploadUrl, { method: "POST", headers, body }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (answer?.values) return addItem(answer);
  const unanswered = response?.status === 413 ? gettext("It is too large.") : gettext("It could not be sent. Try again.");
  complain(`${file.name}: ${answer?.error ?? unanswered}`);
}

function upload(files) {
  box.querySelector(".errorlist").replaceChildren();
  for (const file of files) {
    waiting += 1;
    uploads = uploads
      .then(() => send(file))
      .finally(() => --waiting || (box.querySelector("[role=status]").textContent = ""));
  }
}

async function find(input) {
  const text = input.value;
  const { results } = await (await fetch(`${box.dataset.findUrl}?${new URLSearchParams({ q: text })}`)).json();
  if (text !== input.value) return;
  const buttons = results.map((offer) => {
    const button = made("button", { type: "button", onclick: () => addItem(offer) });
    button.append(made("img", { src: offer.thumbnail, alt: "" }), `${offer.values.file_name} (${offer.record})`);
    return button;
  });
  box.querySelector(".found").replaceChildren(...(buttons.length || !text ? buttons : [gettext("None found.")]));
}

function prepare() {
  const chooser = box.querySelector("[type=file]");
  chooser.addEventListener("change", () => {
    upload([...chooser.files]);
    chooser.value = "";
  });

  // Anywhere on the page, since a file that missed the box would take the page's place.
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    box.classList.add("over");
  });
  document.addEventListener("dragleave", () => box.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    box.classList.remove("over");
    document.getElementById("tab-photographs").click();
    upload(event.dataTransfer.files);
  });

  const search = box.querySelector("[type=search]");
  let timer;
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  search.addEventListener("input", (event) => {
    event.stopPropagation();
    clearTimeout(timer);
    timer = setTimeout(find, PAUSE_MS, search);
  });

  section.addEventListener("click", ({ target }) => "draw" in target.dataset && toggleDrawing(target));
  // Saving waits for the files that are on their way.
  document.addEventListener(
    "submit",
    (event) => {
      if (event.target !== form || !waiting) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      uploads.then(() => form.requestSubmit(event.submitter));
    },
    true,
  );
}

if (box) prepare();
