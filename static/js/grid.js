// Arrow keys in a table with role="grid". One cell at a time takes the Tab key.
"use strict";

function focusCell(cell) {
  cell.closest("table").querySelector("tbody td[tabindex='0']")?.removeAttribute("tabindex");
  cell.tabIndex = 0;
  cell.focus();
}

document.addEventListener("keydown", (event) => {
  const cell = event.target;
  if (!cell.matches("[role=grid] tbody td") || event.altKey || event.metaKey) return;
  const rows = [...cell.closest("tbody").rows].filter((row) => row.querySelector("td"));
  const row = rows.indexOf(cell.parentElement);
  const column = cell.cellIndex;
  const lastColumn = cell.parentElement.cells.length - 1;
  const move = {
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    PageUp: [row - 10, column],
    PageDown: [row + 10, column],
    Home: [event.ctrlKey ? 0 : row, 1],
    End: [event.ctrlKey ? rows.length - 1 : row, lastColumn],
  }[event.key];
  if (!move) return;
  event.preventDefault();
  const within = (value, low, high) => Math.max(low, Math.min(high, value));
  focusCell(rows[within(move[0], 0, rows.length - 1)].cells[within(move[1], 1, lastColumn)]);
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[role=grid] tbody td")) focusCell(target);
});

htmx.onLoad(() => {
  for (const grid of document.querySelectorAll("[role=grid]")) {
    if (!grid.querySelector("tbody td[tabindex='0']")) grid.querySelector("tbody td")?.setAttribute("tabindex", 0);
  }
});
