// Makes a search box a combobox that offers records as one types. Without it, the form still works.

const TYPING_MS = 100;

function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function optionFor({ url, title, other_name, mark, kind, status, summary }, id) {
  const piece = (tag, name, text) => (text ? [make(tag, { class: name }, text), " "] : []);
  const first = [...piece("bdi", "title", title), ...piece("bdi", "matched", other_name), ...piece("span", "mark", mark)];
  const second = [...piece("span", "kind", kind), ...piece("span", "status", status), ...piece("bdi", "summary", summary)];
  return make("li", { id, role: "option", "data-url": url }, make("div", {}, ...first), make("div", { class: "about" }, ...second));
}

function start(holder, number) {
  const box = holder.querySelector("input");
  const list = make("ul", { id: `suggestions-${number}`, role: "listbox", "aria-label": holder.dataset.label, tabindex: -1 });
  const announcer = make("span", { class: "announcer", "aria-live": "polite" });
  let [timer, request, active] = [null, null, null];
  holder.append(list, announcer);
  const attributes = { role: "combobox", autocomplete: "off", "aria-autocomplete": "list", "aria-controls": list.id };
  for (const [name, value] of Object.entries(attributes)) box.setAttribute(name, value);

  function activate(option) {
    active?.removeAttribute("aria-selected");
    active = option;
    if (!option) return box.removeAttribute("aria-activedescendant");
    option.setAttribute("aria-selected", "true");
    option.scrollIntoView({ block: "nearest" });
    box.setAttribute("aria-activedescendant", option.id);
  }

  function show(options, announcement = "") {
    activate(null);
    list.replaceChildren(...options.map((one, position) => optionFor(one, `${list.id}-${position}`)));
    list.hidden = !options.length;
    box.setAttribute("aria-expanded", String(!list.hidden));
    announcer.textContent = announcement;
  }

  function stopAsking() {
    clearTimeout(timer);
    request?.abort();
  }

  function close() {
    stopAsking();
    show([]);
  }

  async function ask() {
    stopAsking();
    if (!box.value.trim()) return close();
    const url = new URL(holder.dataset.url, location.href);
    url.searchParams.set("q", box.value);
    const { signal } = (request = new AbortController());
    try {
      const { options, announcement } = await (await fetch(url, { signal })).json();
      show(options, announcement);
    } catch {
      if (!signal.aborted) close(); // Sending the form will say what is wrong.
    }
  }

  box.addEventListener("input", () => {
    stopAsking();
    activate(null);
    timer = setTimeout(ask, TYPING_MS);
  });
  box.addEventListener("blur", close);
  box.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" && list.hidden) ask();
    else if (list.hidden) return;
    else if (event.key === "ArrowDown") activate(active ? active.nextElementSibling : list.firstElementChild);
    else if (event.key === "ArrowUp") activate(active ? active.previousElementSibling : list.lastElementChild);
    else if (event.key === "Escape") close();
    else if (event.key === "Enter" && active) location.assign(active.dataset.url);
    else return;
    event.preventDefault();
  });
  // The box keeps the focus, or the list would close before the click arrives.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => {
    const option = event.target.closest("[role=option]");
    if (option) location.assign(option.dataset.url);
  });
  close();
}

document.querySelectorAll(".suggesting").forEach(start);
