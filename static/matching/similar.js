// Lists the records with a similar name under the title field, as it is typed.
(() => {
  const PAUSE_MS = 300;
  const box = document.getElementById("similar-records");
  const title = document.getElementById("id_title");
  if (!title) return;
  title.parentElement.append(box);

  async function show() {
    const typed = title.value;
    const query = new URLSearchParams({ title: typed.slice(0, 300) });
    const response = await fetch(`${box.dataset.url}?${query}`).catch(() => null);
    // A redirect means that the session has ended, and leads to the login page.
    const html = response?.ok && !response.redirected ? (await response.text()).trim() : "";
    if (typed !== title.value) return;
    box.innerHTML = html;
    box.hidden = !html;
  }

  let timer;
  title.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(show, PAUSE_MS);
  });
  if (title.value) show();
})();
