// Citing a work: finding one of ours, or describing a new one, which is saved with the record.
"use strict";

(() => {
  const TYPING_MS = 150;
  const MOST_OFFERED = 8;
  const IS_ENTRY = /^\s*(@\w+\s*\{|TY {2}- )/m;
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  // Other pages, such as that of a bulk edit, save no new work.
  const mayAdd = (list) => Boolean(list.closest("#record-form"));
  let timer;

  function addLine(list, { label, work = "", pasted = "" }) {
    const lines = list.querySelector("ul");
    lines.insertAdjacentHTML("beforeend", list.querySelector("[data-blank-line]").dataset.blankLine);
    const line = lines.lastElementChild;
    line.querySelector("bdi").textContent = label;
    line.querySelector(".badge").hidden = !pasted;
    line.querySelector("[name$=-work]").value = work;
    line.querySelector("[name$=-pasted]").value = pasted;
    list.querySelector(".find-work").value = "";
    list.querySelector(".found-works").replaceChildren();
    line.querySelector("[name$=-locator]").focus();
    line.dispatchEvent(new Event("input", { bubbles: true }));
  }

  async function ask(url, options) {
    const response = await fetch(url, options).catch(() => null);
    return response?.ok && !response.redirected ? response.json() : { error: gettext("The site did not answer. Try again.") };
  }

  async function addNew(list, text) {
    const csrfmiddlewaretoken = list.closest("form").elements.csrfmiddlewaretoken.value;
    const body = new URLSearchParams({ text, csrfmiddlewaretoken });
    const { works = [], error } = await ask(list.dataset.paste, { method: "POST", body });
    if (error) list.querySelector(".found-works").replaceChildren(make("p", { textContent: error }));
    works.forEach((work) => addLine(list, work));
  }

  async function suggest(box) {
    clearTimeout(timer);
    const [list, term] = [box.closest(".cites"), box.value.trim()];
    const { results = [], error } = term ? await ask(`${list.dataset.search}?${new URLSearchParams({ term })}`) : {};
    if (term !== box.value.trim()) return;
    const offer = (textContent, onclick) => make("button", { type: "button", dir: "auto", textContent, onclick });
    const offers = results.slice(0, MOST_OFFERED).map(({ id, text, title }) =>
      offer(text.replace(` (${id})`, " "), () => addLine(list, { label: title, work: id })),
    );
    if (term && mayAdd(list)) {
      const words = IS_ENTRY.test(term) ? gettext("Add this entry") : interpolate(gettext("Add “%s” as a new work"), [term]);
      offers.push(Object.assign(offer(words, () => addNew(list, term)), { className: "new" }));
    }
    list.querySelector(".found-works").replaceChildren(...(error ? [make("p", { textContent: error })] : offers));
  }

  const on = (type, handle) =>
    document.addEventListener(type, (event) => event.target.matches?.(".cites .find-work") && handle(event), true);

  on("input", (event) => {
    event.stopPropagation(); // Looking for a work is no unsaved change.
    clearTimeout(timer);
    timer = setTimeout(() => suggest(event.target), TYPING_MS);
  });
  on("paste", (event) => {
    const [list, text] = [event.target.closest(".cites"), event.clipboardData.getData("text")];
    if (!IS_ENTRY.test(text) || !mayAdd(list)) return;
    event.preventDefault();
    addNew(list, text);
  });
  on("keydown", async (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key)) return;
    event.preventDefault(); // Enter would save the record.
    await suggest(event.target);
    const first = event.target.closest(".cites").querySelector(".found-works button");
    const isSure = first?.className !== "new" || IS_ENTRY.test(event.target.value);
    if (event.key === "Enter" && isSure) first?.click();
    else first?.focus();
  });
})();
