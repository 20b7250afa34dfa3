// Draws every canvas that `ui.chart` wrote. Series differ in dash and point shape as well as colour.
"use strict";

const COLOURS = ["#0b5cad", "#d97706", "#1a7339", "#8b3fb0", "#b42318", "#0e8a8a", "#6b7a8d", "#7a5a16"];
const DASHES = [[], [6, 3], [2, 3], [10, 3, 2, 3]];
const POINTS = ["circle", "rect", "triangle", "rectRot"];

function datasets(series, index, type) {
  const colour = COLOURS[(series.colour ?? index) % COLOURS.length];
  const base = { label: series.label, data: series.data, borderColor: colour, backgroundColor: colour };
  const kind = series.type ?? type;
  if (kind === "bar") return [{ ...base, type: "bar", order: 2, borderRadius: 2, maxBarThickness: 56, pointStyle: series.point }];
  const line = { ...base, type: "line", stack: `line ${index}` };
  if (kind === "band") {
    const edge = { ...line, borderWidth: 0, pointRadius: 0, order: 3, backgroundColor: `${colour}30`, pointStyle: "rect" };
    return [
      { ...edge, data: series.low, stack: `low ${index}`, lowerEdge: true },
      { ...edge, data: series.high, fill: "-1" },
    ];
  }
  return [{
    ...line,
    order: 1,
    borderWidth: 2,
    borderDash: DASHES[index % DASHES.length],
    pointStyle: POINTS[index % POINTS.length],
    pointRadius: series.plain || series.data.length > 40 ? 0 : 3,
    stepped: { steps: "before", levels: "middle" }[kind] ?? false,
  }];
}

function draw(canvas) {
  const spec = JSON.parse(canvas.dataset.chart);
  const axis = (text) => ({ title: { display: Boolean(text), text }, stacked: spec.stacked });
  Chart.defaults.font.family = getComputedStyle(canvas).fontFamily;
  new Chart(canvas, {
    type: spec.type === "bar" ? "bar" : "line",
    data: { labels: spec.labels, datasets: spec.series.flatMap((one, i) => datasets(one, i, spec.lines ? "line" : spec.type)) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: "en",
      interaction: { mode: "index", intersect: false },
      scales: {
        x: { ...axis(spec.x), grid: { display: false }, ticks: { maxRotation: 45, autoSkipPadding: 12 } },
        y: { ...axis(spec.y), beginAtZero: true },
      },
      plugins: {
        legend: {
          display: spec.series.length > 1,
          position: "bottom",
          labels: { usePointStyle: true, filter: (item, data) => !data.datasets[item.datasetIndex].lowerEdge },
        },
      },
    },
  });
}

let library;
function drawCharts(root) {
  for (const canvas of root.querySelectorAll("canvas[data-chart]")) {
    library ??= import("/static/vendor/chartjs/chart.umd.min.js");
    library.then(() => canvas.isConnected && !Chart.getChart(canvas) && draw(canvas));
  }
}
htmx.onLoad(drawCharts);
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
  if (target.matches?.("canvas[data-chart]")) window.Chart?.getChart(target)?.destroy();
});
