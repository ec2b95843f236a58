// A record's photographs: a viewer, and the thumbnails that choose what it shows.
import { createViewer } from "./viewer.js";

async function prepare(gallery) {
  const links = [...gallery.querySelectorAll("[data-photograph]")];
  const viewer = await createViewer(gallery.querySelector(".viewer"));
  gallery.classList.add("has-viewer");

  function choose(chosen) {
    for (const link of links) link.ariaCurrent = link === chosen ? "true" : null;
    gallery.querySelector(".caption").replaceChildren(...chosen.nextElementSibling.cloneNode(true).childNodes);
    // A pattern gives every record an address, though not every record has an image there.
    viewer.show(JSON.parse(chosen.dataset.photograph)).catch(() => {
      gallery.hidden = true;
      if (gallery.matches("h2 + :last-child")) gallery.parentElement.hidden = true;
    });
  }

  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      choose(link);
    });
  }
  choose(links[0]);
}

document.querySelectorAll(".gallery").forEach(prepare);
