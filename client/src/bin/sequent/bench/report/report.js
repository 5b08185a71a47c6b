// Sorting, filtering, and the choice of engines in the scatter plot. The page reads well without.

/**
 * Cells sort by their number if both have one, and otherwise by their text.
 * @param {HTMLTableCellElement | undefined} first
 * @param {HTMLTableCellElement | undefined} second
 * @returns {number}
 */
function compare(first, second) {
  const difference = Number(first?.dataset["order"]) - Number(second?.dataset["order"]);
  if (!Number.isNaN(difference)) return difference;
  return (first?.textContent ?? "").localeCompare(second?.textContent ?? "", "en", {
    numeric: true,
  });
}

/**
 * Sorts by the column of `heading`, and turns the order round if it was sorted so already.
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} heading
 */
function sortBy(table, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of table.querySelectorAll("[aria-sort]")) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const column = heading.cellIndex;
  for (const body of table.tBodies) {
    const rows = [...body.rows];
    rows.sort((first, second) => sign * compare(first.cells[column], second.cells[column]));
    for (const row of rows) body.append(row);
  }
}

/**
 * Puts the engine of `menu` on its axis. The menu is named for the attribute that it sets.
 * @param {HTMLSelectElement} menu
 */
function plot(menu) {
  for (const dot of document.querySelectorAll("circle")) {
    dot.setAttribute(menu.name, dot.dataset[menu.name]?.split(" ")[menu.selectedIndex] ?? "");
  }
  document.querySelector(`#scatter [data-title="${menu.name}"]`)?.replaceChildren(menu.value);
}

/**
 * Shows only the problems whose rows hold `text`.
 * @param {string} text
 */
function filter(text) {
  for (const row of document.querySelectorAll(".problems tbody tr")) {
    row.toggleAttribute("hidden", !row.textContent.toLowerCase().includes(text.toLowerCase()));
  }
}

for (const table of document.querySelectorAll("table")) {
  for (const heading of table.rows[0]?.cells ?? []) {
    heading.addEventListener("click", () => {
      sortBy(table, heading);
    });
  }
}

for (const menu of document.querySelectorAll("select")) {
  // A browser may have restored an earlier choice.
  plot(menu);
  menu.addEventListener("change", () => {
    plot(menu);
  });
}

for (const field of document.querySelectorAll("input")) {
  field.addEventListener("input", () => {
    filter(field.value);
  });
}
