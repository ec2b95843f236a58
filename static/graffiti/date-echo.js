// Says in words how the server reads a historical date, while it is typed.

const PAUSE_MS = 200;
let timer;

async function echo(input, holder) {
  const text = input.value;
  const url = `${holder.dataset.url}?${new URLSearchParams({ text })}`;
  // Without an answer there is no echo; saving checks the date anyway.
  const answer = await fetch(url).then((response) => response.json()).catch(() => null);
  if (input.value !== text) return;
  const output = holder.querySelector("output");
  output.textContent = answer?.words ?? "";
  output.classList.toggle("invalid", answer?.valid === false);
}

document.addEventListener("input", ({ target }) => {
  const holder = target.closest(".historical-date");
  if (!holder) return;
  clearTimeout(timer);
  timer = setTimeout(() => echo(target, holder), PAUSE_MS);
});
