// Live progress for jobs, and the box that takes files.
"use strict";

const POLL_MILLISECONDS = 700;

async function follow(box) {
  const bar = box.querySelector("progress");
  const status = box.querySelector("[role=status]");
  try {
    const response = await fetch(box.dataset.progress);
    if (response.redirected) return location.reload(); // The session has ended.
    const progress = await response.json();
    const badge = box.closest("li, #content").querySelector(".badge");
    Object.assign(badge, { className: `badge ${progress.verdict}`, textContent: progress.verdict });
    // The home page is not reloaded, since files may be waiting in its box.
    if (!progress.active) return "reloads" in box.dataset ? location.reload() : box.remove();
    status.textContent = progress.text;
    if (progress.total) {
      Object.assign(bar, { max: progress.total, value: progress.done });
    } else {
      bar.removeAttribute("value");
    }
  } catch {
    status.textContent = gettext("The site is not answering. Trying again…");
  }
  setTimeout(follow, POLL_MILLISECONDS, box);
}

async function* filesIn(entry) {
  if (!entry || entry.name.startsWith(".") || /^(thumbs\.db|desktop\.ini)$/i.test(entry.name)) return;
  if (entry.isFile) return yield new Promise((...settle) => entry.file(...settle));
  const reader = entry.createReader();
  for (let some; (some = await new Promise((...settle) => reader.readEntries(...settle))).length; ) {
    for (const inner of some) yield* filesIn(inner);
  }
}

// A form cannot send a folder, only the files in it.
async function takeFolders(entries, input, button) {
  const files = new DataTransfer();
  button.disabled = true;
  try {
    for (const entry of entries) for await (const file of filesIn(entry)) files.items.add(file);
  } finally {
    input.files = files.files;
    button.disabled = false;
  }
}

function prepareUpload(form) {
  const zone = form.querySelector(".drop");
  const input = zone.querySelector("input");
  const button = form.querySelector("[type=submit]");
  const label = button.value;
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry());
    input.files = event.dataTransfer.files;
    if (entries.some((entry) => entry?.isDirectory)) takeFolders(entries, input, button);
  });
  form.addEventListener("submit", () => Object.assign(button, { disabled: true, value: "Uploading…" }));
  addEventListener("pageshow", () => Object.assign(button, { disabled: false, value: label }));
}

document.querySelectorAll("[data-progress]").forEach(follow);
document.querySelectorAll("[data-upload]").forEach(prepareUpload);

// A refusal links to the option that mends it, which is folded away.
function showOption() {
  const control = document.getElementById(location.hash.slice(1));
  control?.closest("details")?.setAttribute("open", "");
  control?.focus();
}

addEventListener("hashchange", showOption);
showOption();
