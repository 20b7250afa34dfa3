// One day of a roster in intervals, for one task or all: as charts, and as a table of the same figures.
"use strict";

const shownDay = { day: 0, view: 0 };

function showDay(choice = {}) {
  const holder = document.querySelector("[data-days]");
  if (!holder) return;
  const { times, occupancy, views } = JSON.parse(holder.dataset.days);
  Object.assign(shownDay, choice);
  if (!views[shownDay.view]?.need[shownDay.day]) Object.assign(shownDay, { day: 0, view: 0 });
  const { day } = shownDay;
  const view = views[shownDay.view];
  const people = [
    { label: "People at work", data: view.people[day], type: "levels" },
    { label: "Work", data: view.need[day], type: "bar", colour: 1, point: "rect" },
  ];
  const service = [
    { label: "Answered in time", data: view.inTime?.[day] },
    { label: "Target", data: view.target && times.map(() => view.target), colour: 6, plain: true },
    { label: "Occupancy, all agents", data: view.inTime && occupancy?.[day], colour: 2 },
    { label: "Hang up", data: view.abandoned?.[day], colour: 4 },
  ].filter((series) => series.data);

  holder.querySelectorAll("canvas").forEach((canvas, index) => {
    const series = index ? service : people;
    canvas.parentElement.hidden = !series.length;
    canvas.dataset.chart = JSON.stringify({ type: "bar", lines: true, labels: times, series, y: index ? "%" : "People" });
    window.Chart?.getChart(canvas)?.destroy();
  });
  drawCharts(holder);
  fillTable(holder.querySelector("table"), times, [...people, ...service.filter((series) => !series.plain).map((series) => ({ ...series, label: `${series.label}, %` }))]);
  for (const button of holder.querySelectorAll("button")) {
    button.setAttribute("aria-pressed", Number(button.value) === day);
    button.classList.toggle("btn-primary", Number(button.value) === day);
  }
  const tasks = holder.querySelector("select");
  if (tasks) tasks.value = shownDay.view;
}

function fillTable(table, times, columns) {
  const cell = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  table.replaceChildren();
  table.createTHead().insertRow().append(cell("th", "From"), ...columns.map(({ label }) => cell("th", label)));
  const body = table.createTBody();
  times.forEach((time, row) => body.insertRow().append(cell("th", time), ...columns.map(({ data }) => cell("td", data[row] ?? "–"))));
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-days] button")) showDay({ day: Number(target.value) });
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-days] select")) showDay({ view: Number(target.value) });
});
htmx.onLoad((root) => root.querySelector("[data-days]") && showDay());
