// Keeps the result in step with the choices. Without this, a button does the same.
"use strict";

{
  const form = document.getElementById("merge");
  const result = document.getElementById("merge-result");
  let latest = 0;

  form.addEventListener("change", async (event) => {
    if (event.target.type !== "radio") return;
    const turn = ++latest;
    const body = new FormData(form);
    body.set("preview", "");
    result.setAttribute("aria-busy", "true");
    const text = await fetch(location.pathname, { method: "POST", body })
      .then((response) => response.text())
      .catch(() => "");
    if (turn !== latest) return;
    const fresh = new DOMParser().parseFromString(text, "text/html").getElementById(result.id);
    result.removeAttribute("aria-busy");
    if (fresh) result.replaceChildren(...fresh.childNodes);
    else result.textContent = gettext("The result could not be fetched. Press “Update the result”.");
  });
}
