// The buttons for the Leiden signs, and the warning of a bracket that has no partner.
const PAUSE_MS = 400;
const UNDERDOT = "\u0323";

const buttons = document.querySelector(".signs");
const textarea = buttons.parentElement.querySelector("textarea");
const problems = buttons.parentElement.querySelector(".sign-problems");
let timer;

/** Dots the selected letters, or else the one before the cursor. Dotted ones lose their dots. */
function dotted(start, end) {
  if (start === end) start -= textarea.value.slice(0, end).match(/\P{M}\p{M}*$/u)?.[0].length ?? 0;
  const letters = textarea.value.slice(start, end).normalize("NFD");
  const changed = letters.includes(UNDERDOT)
    ? letters.replaceAll(UNDERDOT, "")
    : letters.replace(/[\p{L}\p{N}]/gu, `$&${UNDERDOT}`);
  return [changed.normalize("NFC"), start, end];
}

function insert({ before, after }) {
  const { selectionStart: start, selectionEnd: end } = textarea;
  if (after === UNDERDOT) {
    textarea.setRangeText(...dotted(start, end), "end");
  } else if (after) {
    textarea.setRangeText(before + textarea.value.slice(start, end) + after, start, end, "end");
    if (start === end) textarea.setSelectionRange(start + before.length, start + before.length);
  } else {
    // After the selection, so that a slip of the mouse deletes no letter.
    textarea.setRangeText(before, end, end, "end");
  }
  textarea.focus();
  textarea.dispatchEvent(new Event("input", { bubbles: true }));
}

async function check() {
  const text = textarea.value;
  const response = await fetch(buttons.dataset.url, {
    method: "POST",
    headers: { "X-CSRFToken": textarea.form.elements.csrfmiddlewaretoken.value },
    body: JSON.stringify({ text }),
  });
  const answer = await response.json();
  if (text !== textarea.value) return;
  const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
  problems.replaceChildren(...(answer.problems ?? []).map(item));
}

function checkSoon() {
  clearTimeout(timer);
  // Without an answer there is no warning here, but saving gives it too.
  timer = setTimeout(() => check().catch(() => problems.replaceChildren()), PAUSE_MS);
}

buttons.addEventListener("click", ({ target }) => "before" in target.dataset && insert(target.dataset));
textarea.addEventListener("input", checkSoon);
if (textarea.value) checkSoon();
