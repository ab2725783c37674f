// Bursts in a list, and the few words that sum one up.
import { h } from "../core/dom.js";
import { dateAndTime, figure, momentText } from "../core/format.js";
import { address } from "../core/router.js";
import { table, tag, verdict } from "./layout.js";

/** @param {Message | undefined} message */
export function purposeTags(message) {
  return [
    message?.distress && tag("Distress", "distress"),
    message?.self_test && tag("Self-test"),
    message?.cancellation && tag("Cancellation"),
  ];
}

/** @param {Message | undefined} message */
export function countryText(message) {
  return message && (message.country ?? `Code ${message.country_code}`);
}

/** @param {string} hexId */
export function beaconLink(hexId) {
  return h("a", { class: "hex", href: address(`beacon/${hexId}`) }, hexId);
}

/** @param {Burst} burst */
export function signalName({ message }) {
  return message?.protocol_title ?? "Not decoded";
}

/**
 * @param {string} text
 * @param {string} unit
 */
function withUnit(text, unit) {
  return [text, " ", h("span", "unit", unit)];
}

/**
 * A frequency that has no reference behind it is marked as rough.
 * @param {Burst} burst
 */
export function frequencyText({ measurements }) {
  const frequency = Object.entries(measurements).find(([key]) => key.endsWith("frequency_hz"))?.[1];
  const rough = frequency?.uncertainty === undefined ? "≈ " : "";
  return frequency && withUnit(rough + figure(frequency.value / 1e6, 6), "MHz");
}

/** @param {Burst} burst */
export function levelText({ measurements: { power_dbm: output, power_dbfs: received } }) {
  if (output) return withUnit(figure(output.value, 1), "dBm");
  return received && withUnit(figure(received.value, 1), "dBFS");
}

/**
 * @param {Moment} moment
 * @param {number | undefined} id Of the burst that it leads to.
 */
export function momentLink(moment, id) {
  const [date, clock] = moment.time ? dateAndTime(moment.time).split(" ") : [];
  const href = id !== undefined && address(`burst/${id}`);
  return h("a", { class: "when", href }, date ? [h("span", "", date), " ", clock] :
    momentText(moment));
}

/** @param {Burst} burst */
export function protocolCell(burst) {
  return [signalName(burst), purposeTags(burst.message),
    burst.status === "partial" && tag("Partial", "warning")];
}

/** @type {import("./layout.js").Column<Burst>[]} */
const COLUMNS = [
  { title: "Time, UTC", kind: "lead", cell: (burst) => momentLink(burst, burst.id) },
  { title: "Hex ID", kind: "wide", cell: ({ message }) => message && beaconLink(message.hex_id) },
  { title: "Protocol", kind: "wide", cell: protocolCell },
  { title: "Country", kind: "", cell: ({ message }) => countryText(message) },
  { title: "Frequency", kind: "number", cell: frequencyText },
  { title: "Level", kind: "number", cell: levelText },
  { title: "Verdict", kind: "outcome", cell: (burst) => verdict(burst.verdict) },
];

/** @type {import("./layout.js").Column<Burst>} */
const SITE = { title: "Site", kind: "", cell: ({ site }) => site };

/**
 * @param {Burst[]} bursts
 * @param {Set<number>} [arrived] The ids of those to light up.
 */
export function burstTable(bursts, arrived) {
  const manySites = new Set(bursts.map(({ site }) => site)).size > 1;
  const columns = manySites ? [COLUMNS[0], SITE, ...COLUMNS.slice(1)] : COLUMNS;
  return table("list bursts", columns, bursts, ({ id }) => (arrived?.has(id) ? "arrived" : ""));
}
