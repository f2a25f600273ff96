// Sorts any table by the column whose heading is clicked.

const naturalOrder = new Intl.Collator("en", { numeric: true });

function sortTable(heading) {
  const ascending = heading.getAttribute("aria-sort") !== "ascending";
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");

  const body = heading.closest("table").tBodies[0];
  const numeric = heading.classList.contains("number");
  const entries = [...body.rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, key: numeric ? cell.dataset.order : cell.textContent };
  });
  const compare = numeric ? (a, b) => a - b : naturalOrder.compare;
  entries.sort((a, b) => (a.key === "") - (b.key === "") || (ascending ? 1 : -1) * compare(a.key, b.key));
  body.append(...entries.map((entry) => entry.row));
}

document.addEventListener("click", ({ target }) => {
  const heading = target.closest("th");
  if (heading) sortTable(heading);
});

