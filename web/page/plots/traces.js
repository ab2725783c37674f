// The curves behind a burst's measurements. Any trace that the API sends is drawn.
import { h } from "../core/dom.js";
import { exact, unitText, words } from "../core/format.js";
import { colour, line, Plot, spaced } from "./plot.js";

/** @type {Record<string, string>} Where there is more to say than the trace's name. */
const TITLES = {
  phase: "Phase of the first bits",
  rising_edge: "Rising edge, averaged",
  falling_edge: "Falling edge, averaged",
};

/** @param {number} value */
function brief(value) {
  return exact(Number(value.toPrecision(4)));
}

/** @param {Trace} trace */
function pointsOf(trace) {
  return spaced(trace.y, trace.x_start, trace.x_step);
}

/**
 * Each label goes to the side on which the curve lies further from it.
 * @param {import("./plot.js").Surface} surface
 * @param {Trace} trace
 */
function drawMarks({ pen, area, x, y }, trace) {
  const points = pointsOf(trace);
  for (const mark of trace.marks) {
    const [left, top] = [x(mark.x), y(mark.y)];
    const width = pen.measureText(mark.label).width;
    const crossings = (/** @type {number} */ from) => (
      from < area.left || from + width > area.right ? Infinity : points.filter((point) =>
        x(point.x) > from && x(point.x) < from + width && Math.abs(y(point.y) - top) < 14).length);
    const [before, after] = [left - 9 - width, left + 9];
    const start = crossings(before) < crossings(after) ? before : after;

    Object.assign(pen, { lineWidth: 3, textBaseline: "middle", lineJoin: "round" });
    Object.assign(pen, { strokeStyle: colour("panel"), fillStyle: colour("ink") });
    pen.strokeText(mark.label, start, top);
    pen.fillText(mark.label, start, top);
    pen.beginPath();
    pen.arc(left, top, 3.5, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
  }
}

/**
 * @param {import("./plot.js").Surface} surface
 * @param {Limit[]} bands
 */
function drawBands({ pen, area, y }, bands) {
  pen.fillStyle = colour("allowed");
  for (const { min = -Infinity, max = Infinity } of bands) {
    pen.fillRect(area.left, y(max), area.right - area.left, y(min) - y(max));
  }
}

/**
 * @param {Trace} trace
 * @param {Trace | undefined} mask
 * @param {Limit[]} bands
 * @returns {import("./plot.js").Drawing}
 */
function drawing(trace, mask, bands) {
  const points = pointsOf(trace);
  const [xUnit, yUnit] = [unitText(trace.x_unit), unitText(trace.y_unit)];
  const lines = [line(points, "trace")];
  if (mask) {
    lines.push(line(pointsOf(mask), "limit", {
      borderDash: [4, 3], borderWidth: 1, fill: "end", backgroundColor: colour("forbidden"),
    }));
  }
  return {
    x: { title: xUnit, min: points[0]?.x, max: points.at(-1)?.x },
    y: { title: yUnit, reach: bands.flatMap((band) => Object.values(band)) },
    lines,
    under: (surface) => drawBands(surface, bands),
    over: (surface) => drawMarks(surface, trace),
    describe: ({ x, y }) => `${brief(y)} ${yUnit} at ${brief(x)} ${xUnit}`,
  };
}

/**
 * A trace whose name ends in "mask" is the limit of the one before it.
 * @param {Record<string, Trace>} traces
 * @param {Burst} burst
 */
export function traceFigures(traces, { measurements }) {
  const deviations = [measurements.phase_positive_rad, measurements.phase_negative_rad]
    .flatMap((measured) => measured?.limit ?? []);
  const names = Object.keys(traces);
  const isMask = (/** @type {number} */ i) => i > 0 && names[i]?.endsWith("mask");

  return names.map((name, i) => {
    if (isMask(i)) return undefined;
    const trace = traces[name];
    const mask = isMask(i + 1) ? traces[names[i + 1]] : undefined;
    const bands = trace.y_unit === "rad" ? deviations : [];
    const title = TITLES[name] ?? words(name) + (mask ? " against the mask" : "");
    return h("figure", trace.marks.length === 2 ? "" : "broad",
      h("figcaption", "", title), new Plot(title, () => drawing(trace, mask, bands)));
  });
}
