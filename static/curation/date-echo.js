// Says how the server reads a date, while it is typed.

const PAUSE_MS = 200;
const timers = new WeakMap();

async function echo(input, holder) {
  const text = input.value;
  const url = new URL(holder.dataset.url, location.href);
  url.searchParams.set("text", text);
  url.searchParams.set("language", document.documentElement.lang);
  // Without an answer there is no echo; saving checks the date anyway.
  const response = text.trim() ? await fetch(url).catch(() => null) : null;
  const answer = await response?.json().catch(() => null);
  if (input.value !== text) return;
  const isRefused = response?.status === 400;
  const output = holder.querySelector("output");
  output.textContent = (isRefused ? answer?.text?.[0] : answer?.reading) ?? "";
  output.classList.toggle("invalid", isRefused);
}

document.addEventListener("input", ({ target }) => {
  const holder = target.closest(".historical-date");
  if (!holder) return;
  clearTimeout(timers.get(target));
  timers.set(target, setTimeout(() => echo(target, holder), PAUSE_MS));
});
