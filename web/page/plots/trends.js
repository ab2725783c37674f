// A beacon's figures over time, against their limits.
import { h } from "../core/dom.js";
import { dateAndTime, exact, timeOfDay, unitText } from "../core/format.js";
import { address, go } from "../core/router.js";
import { colour, line, Plot } from "./plot.js";

const MOST_DOTS = 150;
const MOST_TIME_TICKS = 5;
const DAY_S = 86400;
const DAY_AND_MONTH = new Intl.DateTimeFormat("en-GB",
  { day: "numeric", month: "short", timeZone: "UTC" });
const TIME_STEPS_S = [10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY_S];

/** @param {number[]} values Too many, perhaps, to spread over Math.min. */
function rangeOf(values) {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/**
 * UTC, unless a burst comes from a recording that has no time of day.
 * @param {Trend} trend
 */
function timeline({ time_s: utc, offset_s: offsets }) {
  const dated = !utc.includes(null);
  const times = (dated ? utc : offsets).map((time) => time ?? 0);
  const [first, last] = rangeOf(times);
  const margin = Math.max(5, (last - first) / 100);
  const [min, max] = [first - margin, last + margin];
  if (!dated) return { times, axis: { min, max, title: "s into the recording" }, text: exact };

  const least = (max - min) / MOST_TIME_TICKS;
  const step = TIME_STEPS_S.find((choice) => choice >= least) ?? Math.ceil(least / DAY_S) * DAY_S;
  const format = (/** @type {number} */ time) => (time % DAY_S === 0 ?
    DAY_AND_MONTH.format(time * 1000) : timeOfDay(time * 1000).slice(0, step < 60 ? 8 : 5));
  const text = (/** @type {number} */ time) => `${dateAndTime(time * 1000)} UTC`;
  return { times, axis: { min, max, step, format, title: "UTC" }, text };
}

/**
 * What to plot in place of figures too long or too small for an axis.
 * @param {TrendFigure} figure
 * @param {number[]} known
 */
function scaling({ unit, limits }, known) {
  const size = Math.abs(limits[0]?.max ?? known[0]);
  if (unit === "Hz" && size > 1e6) {
    const zero = Math.round(known[0] / 1e3) * 1e3;
    return { zero, factor: 1, unit: `Hz from ${exact(zero / 1e6)} MHz` };
  }
  if (size > 0 && size < 1e-6) return { zero: 0, factor: 1e9, unit: `ppb${unit}` };
  return { zero: 0, factor: 1, unit: unitText(unit) };
}

/**
 * Shades what lies beyond each limit, for as long as that limit held.
 * @param {import("./plot.js").Surface} surface
 * @param {(Limit & {start: number, end: number})[]} spans
 */
function drawLimits({ pen, area, x, y }, spans) {
  Object.assign(pen, { fillStyle: colour("forbidden"), strokeStyle: colour("limit") });
  pen.setLineDash([4, 3]);
  for (const { start, end, min = -Infinity, max = Infinity } of spans) {
    for (const [level, edge] of [[y(max), area.top], [y(min), area.bottom]]) {
      if (Math.abs(level - edge) < 0.5) continue;
      pen.fillRect(x(start), level, x(end) - x(start), edge - level);
      pen.beginPath();
      pen.moveTo(x(start), level);
      pen.lineTo(x(end), level);
      pen.stroke();
    }
  }
}

/**
 * Holds the values and their limits, with a margin. Without a limit it holds at least one unit,
 * so that the last digit's flicker does not look like a swing.
 * @param {import("./plot.js").Point[]} points
 * @param {Required<Limit>[]} limits
 */
function reachOf(points, limits) {
  const ends = limits.flatMap(({ min, max }) => [min, max]).filter(isFinite);
  const [low, high] = rangeOf([...ends, ...points.map(({ y }) => y)]);
  const margin = Math.max((high - low) / 20, ends.length > 0 ? 0 : 0.5);
  return [low < 0 ? low - margin : Math.max(0, low - margin), high + margin];
}

/**
 * @param {Trend} trend
 * @param {TrendFigure} figure
 * @param {ReturnType<typeof scaling>} scale
 * @param {boolean} closeUp Fits the values, even if that leaves the limits out of view.
 * @returns {import("./plot.js").Drawing}
 */
function drawing(trend, { values, limits }, { zero, factor, unit }, closeUp) {
  const { times, axis, text } = timeline(trend);
  const plotted = (/** @type {number} */ value) => (value - zero) * factor;
  const firstKnown = values.findIndex((value) => value !== null);
  const spans = limits.map(({ from, min = -Infinity, max = Infinity }, i) => ({
    start: from === firstKnown ? -Infinity : times[from],
    end: times[limits[i + 1]?.from] ?? Infinity,
    min: plotted(min),
    max: plotted(max),
  }));
  const points = trend.id.map((id, i) => ({ id, x: times[i], y: plotted(values[i] ?? NaN) }))
    .filter(({ y }) => !isNaN(y))
    .sort((a, b) => a.x - b.x);
  const outside = points.filter(({ x, y }) =>
    spans.some(({ start, end, min, max }) => x >= start && x < end && (y < min || y > max)));
  const few = points.length <= MOST_DOTS;

  return {
    x: axis,
    y: { reach: closeUp ? [] : reachOf(points, spans) },
    lines: [
      line(points, "trace", { pointRadius: few ? 1.5 : 0, borderWidth: few ? 1.5 : 1, order: 1 }),
      line(outside, "fail", { showLine: false, pointStyle: "crossRot", pointRadius: few ? 5 : 2 }),
    ],
    under: (surface) => drawLimits(surface, spans),
    describe: ({ x, y }) => `${exact(Number(y.toPrecision(6)))} ${unit} at ${text(x)}`,
    pick: (index, lineIndex) => go(address(`burst/${[points, outside][lineIndex][index].id}`)),
  };
}

/**
 * Leaves out the figures that are not known at any burst.
 * @param {Trend} trend
 * @param {boolean} closeUp
 */
export function trendFigures(trend, closeUp) {
  return Object.values(trend.figures).flatMap((figure) => {
    const known = figure.values.flatMap((value) => value ?? []);
    if (known.length === 0) return [];
    const scale = scaling(figure, known);
    const plot = new Plot(`${figure.description} over time`,
      () => drawing(trend, figure, scale, closeUp));
    return h("figure", "pickable",
      h("figcaption", "", figure.description, " ", h("span", "unit", scale.unit)), plot);
  });
}
