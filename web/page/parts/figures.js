// Tables of figures against their limits: a burst's measurements, and a report's results.
import { h } from "../core/dom.js";
import { figure, limitText, uncertainty, unitText, words } from "../core/format.js";
import { gauge } from "./gauge.js";
import { table, verdict } from "./layout.js";

/** @typedef {Result & Quantity & {value?: number}} Line */
/** @typedef {import("./layout.js").Column<Line>} Column */

/**
 * @param {string} title
 * @param {"value" | "min" | "max" | "last"} key
 * @returns {Column}
 */
function figureColumn(title, key) {
  return { title, kind: `number ${key}`, cell: (line) => figure(line[key], line.decimals) };
}

/** @type {Column} */
const NAME = {
  title: "Quantity",
  kind: "lead",
  cell: ({ description, note }) => [description, note && h("small", "", note)],
};

/** @type {Column[]} */
const JUDGEMENT = [
  {
    title: "Uncertainty",
    kind: "number quiet",
    cell: (line) => uncertainty(line.uncertainty, line.decimals),
  },
  { title: "Unit", kind: "quiet", cell: ({ unit }) => unitText(unit) },
  { title: "", kind: "drawn", cell: (line) => gauge(line, line.value ?? line.min, line.max) },
  {
    title: "Limit",
    kind: "limit quiet",
    cell: ({ limit, source }) => limit && h("span", { title: source }, limitText(limit)),
  },
  {
    title: "Verdict",
    kind: "outcome",
    cell: (line) => (line.limit || line.note || line.verdict !== "not_judged") &&
      verdict(line.verdict),
  },
];

/**
 * @param {Column[]} figures
 * @param {Record<string, Result | undefined>} byKey
 * @param {Map<string, Quantity>} quantities
 */
function figureTable(figures, byKey, quantities) {
  const lines = Object.entries(byKey).map(([key, result]) => {
    const { description = words(key), unit = "", decimals, source } = quantities.get(key) ?? {};
    return /** @type {Line} */ ({ key, description, unit, decimals, source, ...result });
  });
  return table("figures", [NAME, ...figures, ...JUDGEMENT], lines, (line) => line.verdict);
}

/**
 * @param {Burst | Homer} record
 * @param {Map<string, Quantity>} quantities
 */
export function measurementTable({ measurements }, quantities) {
  return figureTable([figureColumn("Value", "value")], measurements, quantities);
}

/**
 * @param {ReportPart} part
 * @param {Map<string, Quantity>} quantities
 */
export function resultTable({ results }, quantities) {
  const figures = [figureColumn("Min", "min"), figureColumn("Max", "max"),
    figureColumn("Last", "last")];
  return figureTable(figures, results, quantities);
}
