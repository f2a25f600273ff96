// Saves a chart, and switches between the sets of charts in a section.

document.addEventListener("click", ({ target }) => {
  if (!target.matches("figure .save")) return;
  const figure = target.closest("figure");
  const copy = figure.querySelector("svg").cloneNode(true);
  // A fixed width would squeeze a label that is edited later.
  for (const label of copy.querySelectorAll("text")) label.removeAttribute("textLength");
  const text = new XMLSerializer().serializeToString(copy);
  download(`${figure.dataset.name}.svg`, new Blob([text], { type: "image/svg+xml" }));
});

for (const select of document.querySelectorAll(".held select")) {
  const galleries = select.closest("section").querySelectorAll(".gallery");
  const show = () => galleries.forEach((gallery, i) => (gallery.hidden = i !== select.selectedIndex));
  select.addEventListener("change", show);
  show();
}

