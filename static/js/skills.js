// Editing the matrix: a digit sets the level; Enter or a click opens the cell's details.
"use strict";

const matrix = document.getElementById("matrix");
const editor = document.getElementById("cell-editor");
let saving = Promise.resolve();

function addressOf(cell) {
  const task = matrix.tHead.rows[0].cells[cell.cellIndex].dataset.task;
  return `${matrix.dataset.edit}/${cell.parentElement.dataset.worker}/${task}`;
}

// The holders of a task, in the crew of the person whose row this is.
function holdersCell(worker, task) {
  const column = matrix.querySelector(`th[data-task="${task}"]`)?.cellIndex;
  const crew = matrix.querySelector(`tr[data-worker="${worker}"]`)?.dataset.crew;
  return matrix.querySelector(`tr[data-holders="${crew}"]`)?.cells[column];
}

// Edits go one after another, so that each carries the version that the one before returned.
function setLevel(cell, level) {
  const send = () => htmx.ajax("POST", `${addressOf(cell)}/level`, {
    source: editor, swap: "none", values: { level, version: cell.dataset.v ?? 0 },
  });
  saving = saving.then(send).catch(() => {});
}

function openEditor(cell) {
  htmx.ajax("GET", addressOf(cell), { source: cell, target: editor, swap: "innerHTML" }).then(() => {
    if (!editor.querySelector("form")) return;
    editor.showModal();
    editor.querySelector("input:checked")?.focus();
  }, () => {});
}

// The server answers a save with the cell and its column's total, inside a template element.
function showSaved(html) {
  const saved = new DOMParser().parseFromString(html, "text/html").querySelector("template[data-task]");
  if (!saved) return false;
  const [fresh, total] = saved.content.querySelectorAll("td");
  const column = matrix.querySelector(`th[data-task="${saved.dataset.task}"]`).cellIndex;
  const row = matrix.querySelector(`tr[data-worker="${saved.dataset.worker}"]`);
  if (fresh.classList.contains("primary")) row.querySelector(".primary")?.classList.remove("primary");
  for (const [from, to] of [[fresh, row.cells[column]], [total, holdersCell(saved.dataset.worker, saved.dataset.task)]]) {
    Object.assign(to, { className: from.className, title: from.title, innerHTML: from.innerHTML });
  }
  row.cells[column].dataset.v = fresh.dataset.v ?? 0;
  document.getElementById("matrix-status").textContent = saved.dataset.said;
  if (saved.dataset.conflict) showTrouble(saved.dataset.conflict);
  return true;
}

if (matrix?.dataset.edit) {
  matrix.tBodies[0].addEventListener("keydown", (event) => {
    if (!event.target.matches("td") || event.ctrlKey || event.metaKey || event.altKey) return;
    if (/^[0-4]$/.test(event.key)) setLevel(event.target, event.key);
    else if (["Delete", "Backspace"].includes(event.key)) setLevel(event.target, 0);
    else if (["Enter", " "].includes(event.key)) openEditor(event.target);
    else return;
    event.preventDefault();
  });
  matrix.tBodies[0].addEventListener("click", ({ target }) => target.matches("td") && openEditor(target));
  document.addEventListener("htmx:configRequest", ({ detail }) => {
    const [, worker, task] = detail.path.match(/skills\/(\d+)\/(\d+)/) ?? [];
    detail.headers["X-Needed"] = holdersCell(worker, task)?.dataset.needed ?? "";
  });
  editor.addEventListener("close", () => editor.replaceChildren());
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!showSaved(detail.xhr.responseText)) return;
    detail.shouldSwap = false;
    editor.close();
  });
}
