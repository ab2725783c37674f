// A plot in the page's own manner. This is the only module that configures Chart.js.
import { exact } from "../core/format.js";

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {import("chart.js").ChartDataset<"line", Point[]>} Line
 *
 * @typedef {object} Axis
 * @property {string} [title]
 * @property {number} [min]
 * @property {number} [max]
 * @property {number[]} [reach] Values that the axis must hold, beside the points.
 * @property {number} [step] Ticks stand at its multiples.
 * @property {number} [width] In pixels, to line one plot up with another.
 * @property {boolean} [hidden] Keeps the grid, but drops the labels.
 * @property {(value: number) => string} [format]
 *
 * @typedef {object} Surface
 * @property {CanvasRenderingContext2D} pen
 * @property {import("chart.js").ChartArea} area
 * @property {(value: number) => number} x Gives the pixel.
 * @property {(value: number) => number} y
 *
 * @typedef {object} Drawing
 * @property {Axis} x
 * @property {Axis} y
 * @property {Line[]} lines
 * @property {number} [headroom] Pixels above the area, for labels.
 * @property {(surface: Surface) => void} [under] Paints beneath the lines.
 * @property {(surface: Surface) => void} [over]
 * @property {(point: Point) => string} [describe] The text beside the pointer.
 * @property {(index: number, line: number) => void} [pick] A click on a point.
 */

const darkness = matchMedia("(prefers-color-scheme: dark)");

/** @param {string} name Of a colour in base.css. */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/**
 * @param {Point[]} data
 * @param {string} name Of its colour.
 * @param {Partial<Line>} [style]
 * @returns {Line}
 */
export function line(data, name, style) {
  const borderColor = colour(name);
  return {
    data, borderColor, backgroundColor: borderColor, borderWidth: 1.5, borderJoinStyle: "round",
    pointRadius: 0, pointHoverRadius: 3, ...style,
  };
}

/**
 * Evenly spaced values as points. One that is not known leaves a gap.
 * @param {Numbers} values
 * @param {number} start
 * @param {number} step
 */
export function spaced(values, start, step) {
  return values.map((y, i) => ({ x: start + i * step, y: y ?? NaN }));
}

/**
 * @param {number} step
 * @param {number} min
 * @param {number} max
 */
function multiples(step, min, max) {
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * @param {Axis} axis
 * @param {number} mostTicks
 */
function scale({ title, min, max, reach = [], step, width, hidden, format = exact }, mostTicks) {
  const color = colour("quiet");
  return {
    type: /** @type {const} */ ("linear"),
    min,
    max,
    suggestedMin: reach.length ? Math.min(...reach) : undefined,
    suggestedMax: reach.length ? Math.max(...reach) : undefined,
    title: { display: Boolean(title), text: title, color, padding: 2 },
    grid: { color: colour("grid"), drawBorder: false, drawTicks: false },
    ticks: {
      display: !hidden, color, padding: 6, maxRotation: 0, includeBounds: false,
      autoSkipPadding: 12, maxTicksLimit: step ? undefined : mostTicks,
      callback: (/** @type {number | string} */ value) => format(Number(value)),
    },
    afterBuildTicks(/** @type {import("chart.js").Scale} */ built) {
      if (step) built.ticks = multiples(step, built.min, built.max).map((value) => ({ value }));
    },
    afterFit(/** @type {import("chart.js").Scale} */ fitted) {
      fitted.width = width ?? fitted.width;
      fitted.paddingRight = 0;
    },
  };
}

/**
 * @param {Drawing} drawing
 * @returns {import("chart.js").ChartOptions<"line">}
 */
function optionsOf({ x, y, headroom = 4, describe, pick }) {
  return {
    animation: false,
    parsing: false,
    maintainAspectRatio: false,
    layout: { padding: { top: headroom, right: 24 } },
    interaction: { mode: "nearest", axis: "x", intersect: false },
    scales: { x: scale(x, 9), y: scale(y, 7) },
    onClick: (_, [nearest]) => nearest && pick?.(nearest.index, nearest.datasetIndex),
    plugins: {
      legend: { display: false },
      tooltip: {
        enabled: Boolean(describe),
        displayColors: false,
        backgroundColor: colour("ink"),
        bodyColor: colour("panel"),
        filter: ({ datasetIndex }) => datasetIndex === 0,
        callbacks: { title: () => "", label: ({ parsed }) => describe?.(parsed) ?? "" },
      },
    },
  };
}

/** It holds a chart only while it is in the document, and redraws when light turns to dark. */
export class Plot extends HTMLElement {
  #canvas = document.createElement("canvas");
  /** @type {import("chart.js").Chart<"line", Point[]> | undefined} */
  #chart;
  /** @type {Drawing | undefined} */
  #drawing;
  #compose;

  /**
   * @param {string} label What it shows, for those who cannot see it.
   * @param {() => Drawing} compose
   */
  constructor(label, compose) {
    super();
    this.#compose = compose;
    this.#canvas.setAttribute("role", "img");
    this.#canvas.ariaLabel = label;
  }

  connectedCallback() {
    Object.assign(Chart.defaults.font, { family: getComputedStyle(this).fontFamily, size: 11 });
    this.append(this.#canvas);
    darkness.addEventListener("change", this.redraw);
    this.redraw();
  }

  disconnectedCallback() {
    darkness.removeEventListener("change", this.redraw);
    this.#chart?.destroy();
    this.#chart = undefined;
  }

  redraw = () => {
    if (!this.isConnected) return;
    this.#drawing = this.#compose();
    const settings = { data: { datasets: this.#drawing.lines }, options: optionsOf(this.#drawing) };
    if (this.#chart) {
      Object.assign(this.#chart, settings).update();
      return;
    }
    this.#chart = new Chart(this.#canvas, {
      type: "line",
      ...settings,
      plugins: [{
        id: "painters",
        beforeDatasetsDraw: (chart) => paint(chart, this.#drawing?.under),
        afterDatasetsDraw: (chart) => paint(chart, this.#drawing?.over),
      }],
    });
  };
}

/**
 * @param {Pick<import("chart.js").Chart, "ctx" | "chartArea" | "scales">} chart
 * @param {Drawing["under"]} painter
 */
function paint({ ctx: pen, chartArea: area, scales }, painter) {
  const within = (/** @type {import("chart.js").Scale} */ axis) => (/** @type {number} */ value) =>
    axis.getPixelForValue(Math.max(axis.min, Math.min(axis.max, value)));
  pen.save();
  pen.font = `11px ${Chart.defaults.font.family}`;
  painter?.({ pen, area, x: within(scales.x), y: within(scales.y) });
  pen.restore();
}

customElements.define("rx-plot", Plot);
