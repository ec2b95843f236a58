// The fragments on the editor's page, each as its item of the form.

import { spanOf, tokensOf } from "./locations.js";

const known = new WeakMap();

class Fragment {
  constructor(item, text) {
    this.item = item;
    this.layer = item.closest(".section").id.replace("section-", "");
    this.locationInput = item.querySelector("[name$='-location']");
    this.wordsInput = item.querySelector("[name$='-words']");
    // Following always starts from the text in which the editor placed it, so a word that is
    // deleted and typed again gets its fragment back.
    this.anchor = { text, location: this.location };
  }

  get location() {
    return this.locationInput.value.trim();
  }

  get words() {
    return this.wordsInput.value;
  }

  get isRemoved() {
    return this.item.querySelector("[name$='-remove']").checked;
  }

  /** Where it is, if its words are there: while the text is being typed, they may not be. */
  spanIn(text, tokens) {
    const span = spanOf(tokens, this.location);
    return span && wordsAt(text, span) === this.words ? span : null;
  }

  move({ location, words }) {
    this.locationInput.value = location;
    this.wordsInput.value = words ?? this.words;
  }

  place(text, location) {
    const span = spanOf(tokensOf(text), location);
    if (location) this.wordsInput.value = span ? wordsAt(text, span) : "";
    this.anchor = { text, location: span ? location : "" };
  }

  showProblem() {
    const isLost = !this.location && this.words !== "";
    this.item.classList.toggle("lost", isLost);
    this.item.querySelector(".fragment-problem").textContent = isLost
      ? gettext("These words are no longer in the text. Select others and use them, or remove it.")
      : this.location && !this.words
        ? gettext("The text has nothing at this location.")
        : "";
  }

  focus() {
    const own = ".field:not(.field-location, .field-words) :is(textarea, input, .select2-search__field)";
    this.item.scrollIntoView({ block: "nearest" });
    this.item.querySelector(own)?.focus();
  }
}

export function wordsAt(text, { start, end }) {
  return text.slice(start, end).replace(/[ \n]+/g, " ");
}

/** `text` is what a fragment that we have not seen before is located in. */
export function fragmentAt(element, text) {
  const item = element.closest(".item");
  if (!known.has(item)) known.set(item, new Fragment(item, text));
  return known.get(item);
}

export function allFragments(text) {
  return [...document.querySelectorAll(".fragment-location")].map((part) => fragmentAt(part, text));
}

export function addFragment(layer, text) {
  const section = document.getElementById(`section-${layer}`);
  section.querySelector(":scope > [data-add]").click();
  return fragmentAt(section.querySelector(":scope > .items > :last-child"), text);
}

/** Asks the server, whose rules also apply on saving, where the fragments are in `text`. */
export async function askWhere(url, fragments, text) {
  const groups = [...Map.groupBy(fragments, ({ layer, anchor }) => `${layer} ${anchor.text}`).values()];
  const response = await fetch(url, {
    method: "POST",
    headers: { "X-CSRFToken": document.querySelector("[name=csrfmiddlewaretoken]").value },
    body: JSON.stringify({
      text,
      groups: groups.map((group) => ({
        text: group[0].anchor.text,
        locations: group.map(({ anchor }) => anchor.location),
      })),
    }),
  });
  const answers = (await response.json()).groups.flat();
  return groups.flat().map((fragment, index) => [fragment, answers[index]]);
}
