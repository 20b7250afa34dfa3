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

// Scroll bars are often hidden, so a hint ahead of a grid says which ways it goes on.
htmx.onLoad((root) => {
  for (const hint of root.querySelectorAll(".scroll-hint")) {
    const region = hint.nextElementSibling;
    const [down, across] = hint.children;
    const [earlier, later] = across.children;
    const update = () => {
      const [wider, taller] = [region.scrollWidth - region.clientWidth, region.scrollHeight - region.clientHeight];
      [across.hidden, down.hidden] = [wider < 2, taller < 2];
      hint.hidden = across.hidden && down.hidden;
      [earlier.disabled, later.disabled] = [region.scrollLeft < 2, region.scrollLeft > wider - 2];
      region.classList.toggle("more-below", region.scrollTop < taller - 2);
    };
    across.addEventListener("click", ({ target }) => {
      const days = region.clientWidth - region.querySelector("th").offsetWidth;
      region.scrollBy({ left: 0.8 * days * (target.dataset.step ?? 0), behavior: "smooth" });
    });
    region.addEventListener("scroll", update);
    new ResizeObserver(update).observe(region);
  }
});
