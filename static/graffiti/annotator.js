// Shows the text with its layers, makes a fragment of the selected letters, and keeps the
// fragments on their words while the text is edited.

import { addFragment, allFragments, askWhere, fragmentAt, wordsAt } from "./fragments.js";
import { locationOf, spanOf, tokensOf } from "./locations.js";

const PAUSE_MS = 250;

const annotator = document.querySelector(".annotator");
const textarea = annotator.querySelector("textarea");
const view = annotator.querySelector(".annotated-text");
const status = annotator.querySelector("output");
const form = textarea.form;

let followedText = currentText();
let selected = "";
let selectedOffsets = null;
let timer;

/** As the server will store it, since locations count its lines and letters. */
function currentText() {
  return textarea.value.normalize("NFC").trim();
}

function placedFragments(text) {
  const tokens = tokensOf(text);
  return allFragments(text)
    .filter((fragment) => !fragment.isRemoved)
    .map((fragment) => ({ fragment, ...fragment.spanIn(text, tokens) }))
    .filter(({ end }) => end);
}

function draw() {
  const text = currentText();
  const placed = placedFragments(text);
  const edges = new Set([0, text.length, ...placed.flatMap(({ start, end }) => [start, end])]);
  const cuts = [...edges].sort((a, b) => a - b);
  const pieces = cuts.slice(1).map((end, index) => {
    const letters = text.slice(cuts[index], end);
    const covering = placed.filter((span) => span.start < end && end <= span.end);
    if (!covering.length) return letters;
    const mark = document.createElement("mark");
    mark.textContent = letters;
    mark.className = covering.map(({ fragment }) => fragment.layer).join(" ");
    mark.addEventListener("click", () => getSelection().isCollapsed && covering.at(-1).fragment.focus());
    return mark;
  });
  const isSameText = view.textContent === text;
  view.replaceChildren(...pieces);
  for (const fragment of allFragments(text)) fragment.showProblem();
  // The server's answer may come just after the editor has selected something.
  select(isSameText ? selectedOffsets : null);
}

function select(offsets) {
  selectedOffsets = offsets;
  const text = currentText();
  const tokens = tokensOf(text);
  selected = offsets ? locationOf(tokens, ...offsets) : "";
  const span = selected && spanOf(tokens, selected);
  const touched = placedFragments(text).filter((o) => span && o.start < span.end && span.start < o.end);
  const isTaken = (layer, own) => touched.some(({ fragment }) => fragment.layer === layer && fragment !== own);
  const buttons = [...annotator.querySelectorAll("[data-layer]")];
  for (const button of buttons) button.disabled = !span || isTaken(button.dataset.layer);
  for (const button of form.querySelectorAll("[data-use-selection]")) {
    const fragment = fragmentAt(button, text);
    button.disabled = !span || isTaken(fragment.layer, fragment);
  }
  const overlap = touched.length ? ` ${gettext("Fragments of one layer cannot overlap.")}` : "";
  status.textContent = span
    ? interpolate(gettext("“%s” at %s."), [wordsAt(text, span), selected]) + overlap
    : gettext("Select words or letters, then choose a layer.");
}

function readSelection() {
  if (document.activeElement === textarea) {
    const offset = (at) => textarea.value.slice(0, at).normalize("NFC").trimStart().length;
    select([offset(textarea.selectionStart), offset(textarea.selectionEnd)]);
    return;
  }
  const range = getSelection().rangeCount ? getSelection().getRangeAt(0) : null;
  // A click elsewhere keeps the selection, for "Use the selection" further down the page.
  if (!range || !view.contains(range.startContainer)) return;
  // Redrawing collapses the browser's selection onto the view itself.
  if (range.collapsed && range.startContainer === view) return;
  const before = new Range();
  before.setStart(view, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = before.toString().length;
  select([start, start + range.toString().length]);
}

function useSelection(fragment, location) {
  selectedOffsets = null;
  fragment.move({ location });
  fragment.locationInput.dispatchEvent(new Event("input", { bubbles: true }));
  fragment.focus();
}

async function follow() {
  const text = currentText();
  if (text === followedText) return;
  const fragments = allFragments(text).filter(({ anchor }) => anchor.location);
  const anchors = new Map(fragments.map((fragment) => [fragment, fragment.anchor]));
  // Without an answer, a fragment that is off its words is flagged rather than left on others.
  const flagged = () =>
    fragments.filter((one) => !one.spanIn(text, tokensOf(text))).map((one) => [one, { location: "" }]);
  const moves = fragments.length ? await askWhere(annotator.dataset.url, fragments, text).catch(flagged) : [];
  if (text !== currentText()) return;
  for (const [fragment, place] of moves) {
    if (fragment.anchor === anchors.get(fragment)) fragment.move(place);
  }
  followedText = text;
  draw();
}

form.addEventListener("input", ({ target }) => {
  if (target === textarea) {
    clearTimeout(timer);
    timer = setTimeout(follow, PAUSE_MS);
  } else if (target.closest(".fragment-location")) {
    fragmentAt(target, currentText()).place(currentText(), target.value.trim());
  } else if (!target.name?.endsWith("-remove")) {
    return;
  }
  draw();
});

form.addEventListener("click", ({ target }) => {
  const location = selected;
  if (target.dataset.layer) useSelection(addFragment(target.dataset.layer, currentText()), location);
  if ("useSelection" in target.dataset) useSelection(fragmentAt(target, currentText()), location);
});

document.addEventListener(
  "submit",
  async (event) => {
    if (event.target !== form || currentText() === followedText) return;
    event.preventDefault();
    event.stopPropagation();
    await follow();
    // A form ignores a request to submit while its last submit event is still being handled.
    setTimeout(() => form.requestSubmit(event.submitter));
  },
  true,
);

document.addEventListener("selectionchange", readSelection);
textarea.addEventListener("select", readSelection);
draw();
