// Tabs, adding and moving items, and not leaving with unsaved work.
// A new item announces itself with the admin's own "formset:added" event.
"use strict";

(() => {
  const form = document.getElementById("record-form");
  const tabs = [...form.querySelectorAll('[role="tab"]')];
  const rememberedTab = `curation.tab:${location.pathname}`;
  let unsaved = "unsaved" in form.dataset;
  let submitted = false;
  let lastNumber = Date.now();

  function select(chosen) {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
    }
    sessionStorage.setItem(rememberedTab, location.pathname.endsWith("/add/") ? "" : chosen.id);
  }

  // Select2 hides the <select> that the label names, and draws controls that have no name.
  function labelPickers(root) {
    for (const picker of root.querySelectorAll(".field .select2")) {
      const label = picker.closest(".field").querySelector("label");
      label.id = `${label.htmlFor}-label`;
      const control = picker.querySelector(".select2-search__field, .select2-selection--single");
      control.setAttribute("aria-labelledby", `${label.id} ${control.getAttribute("aria-labelledby") ?? ""}`);
    }
  }

  function announce(element) {
    element.dispatchEvent(new CustomEvent("formset:added", { bubbles: true, detail: {} }));
    labelPickers(element);
  }

  function addItem(section) {
    const blank = section.querySelector(":scope > template").innerHTML;
    const items = section.querySelector(":scope > .items");
    items.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", ++lastNumber));
    announce(items.lastElementChild);
    items.lastElementChild.querySelector("input[type=text]")?.focus();
  }

  async function loadItem(item) {
    delete item.dataset.unloaded;
    const body = item.querySelector(".item-body");
    const response = await fetch(`?item=${item.dataset.prefix}`).catch(() => null);
    if (response?.ok && !response.redirected) {
      body.innerHTML = await response.text();
      announce(body);
    } else {
      body.textContent = gettext("This could not be loaded. Close it and open it again.");
      item.dataset.unloaded = "";
    }
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      select(next);
      next.focus();
    });
  });
  select(
    form.querySelector('[role="tab"].has-errors') ??
      tabs.find((tab) => tab.id === sessionStorage.getItem(rememberedTab)) ??
      tabs[0],
  );

  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) addItem(target.closest(".section"));
    if (target.matches("[data-move-up]")) {
      const item = target.closest(".item");
      item.previousElementSibling?.before(item);
      unsaved = true;
    }
  });
  form.addEventListener(
    "toggle",
    ({ target }) => target.open && "unloaded" in target.dataset && loadItem(target),
    true,
  );

  window.django?.jQuery(() => labelPickers(form));
  form.addEventListener("input", () => (unsaved = true));
  window.django?.jQuery(form).on("select2:select select2:unselect", () => (unsaved = true));
  form.addEventListener("submit", (event) => {
    // A double click would add every new item twice.
    if (submitted) event.preventDefault();
    submitted = true;
  });
  window.addEventListener("pageshow", () => (submitted = false));
  window.addEventListener("beforeunload", (event) => unsaved && !submitted && event.preventDefault());
})();
