// A roster's days: Enter or a click says why, and in a draft offers the shifts; a digit sets one.
"use strict";

const DAY_CELL = "#roster tbody td:not(.num)";
const dayEditor = () => document.getElementById("day-editor");
let rosterSaving = Promise.resolve();
let openDay;

function dayOf(cell) {
  const title = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  const worker = cell.parentElement.cells[0].title;
  return { worker, date: title.dataset.date, label: `${worker}, ${title.title}`, number: cell.cellIndex - 1 };
}

// Edits go one after another, so that each carries the version that the one before returned.
function saveDay({ worker, date, number }, choice) {
  shownDay.day = number;
  const send = () => htmx.ajax("POST", document.getElementById("roster").dataset.edit, {
    source: dayEditor(),
    swap: "none",
    values: { worker, date, ...choice, version: document.getElementById("roster-version").value },
  });
  rosterSaving = rosterSaving.then(send).catch(() => {});
}

function openDayEditor(cell) {
  openDay = dayOf(cell);
  dayEditor().querySelector("h2").textContent = openDay.label;
  const pin = dayEditor().querySelector("input");
  if (pin) pin.checked = "pinned" in cell.dataset;
  const present = dayEditor().querySelector(`[data-key="${cell.dataset.shift ?? 0}"]`);
  openDay.shift = present?.value;
  showBreaks(cell.dataset.breaks?.split(" ") ?? [], JSON.parse(present?.dataset.breaks ?? "[]"));
  dayEditor().showModal();
  for (const button of dayEditor().querySelectorAll("[data-key]")) button.classList.toggle("btn-primary", button === present);
  present?.focus();
  explain(openDay);
}

function showBreaks(starts, choices) {
  const told = document.getElementById("break-times");
  if (told) told.textContent = starts.length ? `Break at ${starts.join(" and ")}.` : "";
  const editor = document.getElementById("break-editor");
  if (!editor) return;
  editor.hidden = !starts.length;
  editor.firstElementChild.replaceChildren(...choices.map((choice, index) => {
    const times = Object.assign(document.createElement("select"), { className: "form-select" });
    for (const time of new Set([...choice.starts, starts[index]])) times.add(new Option(time, time, false, time === starts[index]));
    const label = Object.assign(document.createElement("label"), { className: "form-label", textContent: `Break of ${choice.minutes} minutes at` });
    label.append(times);
    return label;
  }));
}

// Each question gets an element of its own, so that a late answer cannot land on another day.
function explain({ worker, date }) {
  const answer = Object.assign(document.createElement("div"), { className: "mb-3", textContent: "Trying the other shifts…" });
  document.getElementById("why").replaceChildren(answer);
  const address = document.getElementById("roster").dataset.why;
  const ask = () => answer.isConnected && htmx.ajax("GET", address, { source: answer, target: answer, values: { worker, date } });
  rosterSaving.then(ask).catch(() => {});
}

// A row is renewed cell by cell and the grid is held still, so the focus and the pointer stay put.
function renewParts(html) {
  const grid = document.getElementById("roster");
  const top = grid.getBoundingClientRect().top;
  for (const template of new DOMParser().parseFromString(html, "text/html").querySelectorAll("template")) {
    for (const fresh of [...template.content.children]) {
      const stale = document.getElementById(fresh.id);
      if (!fresh.cells) {
        stale?.replaceWith(fresh);
        continue;
      }
      [...fresh.cells].forEach((from, column) => {
        const to = stale.cells[column];
        Object.assign(to, { className: from.className, innerHTML: from.innerHTML });
        to.dataset.shift = from.dataset.shift ?? 0;
        to.toggleAttribute("data-pinned", "pinned" in from.dataset);
        if (from.dataset.breaks) to.dataset.breaks = from.dataset.breaks;
        else delete to.dataset.breaks;
      });
    }
  }
  showDay();
  scrollBy({ top: grid.getBoundingClientRect().top - top, behavior: "instant" });
}

document.addEventListener("keydown", (event) => {
  if (!event.target.matches(DAY_CELL) || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = ["Delete", "Backspace"].includes(event.key) ? "0" : event.key;
  const choice = /^\d$/.test(key) && dayEditor().querySelector(`[data-key="${key}"]`);
  if (choice) saveDay(dayOf(event.target), { shift: choice.value });
  else if (["Enter", " "].includes(key)) openDayEditor(event.target);
  else return;
  event.preventDefault();
});

document.addEventListener("click", ({ target }) => {
  const cell = target.closest(DAY_CELL);
  if (cell) {
    focusCell(cell);
    openDayEditor(cell);
  } else if (target.matches("#day-editor [data-key]")) {
    saveDay(openDay, { shift: target.value, pinned: dayEditor().querySelector("input").checked });
    dayEditor().close();
  } else if (target.matches("[data-move-breaks]")) {
    saveDay(openDay, { shift: openDay.shift, breaks: [...dayEditor().querySelectorAll("select")].map((times) => times.value) });
    dayEditor().close();
  }
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.requestConfig.elt === dayEditor() && detail.xhr.status === 200) {
    renewParts(detail.xhr.responseText);
  }
});

// The rotation's editor has room for many weeks, and shows those that the pattern has.
function showPattern() {
  const length = document.querySelector(".rotation [name=length]")?.value;
  if (!length) return;
  for (const part of document.querySelectorAll(".pattern [data-day]")) part.hidden = Number(part.dataset.day) >= length;
  for (const week of document.querySelectorAll(".places option")) week.hidden = 7 * (week.value - 1) >= length;
}

document.addEventListener("change", showPattern);
htmx.onLoad(showPattern);
