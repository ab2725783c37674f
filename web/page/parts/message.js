// A message: who sent it and from where, what is wrong with it, and its bits.
import { h } from "../core/dom.js";
import { exact, position, words } from "../core/format.js";
import { countryText } from "./bursts.js";
import { facts, remark, table, tag } from "./layout.js";

const MAP = "https://www.openstreetmap.org/";
const METRES_PER_DEGREE = 111200; // of latitude

/** @param {Message} message */
function positionText(message) {
  const { latitude_deg: latitude, longitude_deg: longitude, position_step_deg: step } = message;
  if (latitude === undefined || longitude === undefined) {
    return message.hex !== message.hex_id && "None";
  }
  const href = `${MAP}?mlat=${latitude.toFixed(5)}&mlon=${longitude.toFixed(5)}&zoom=12`;
  const stepMetres = step && Number((step * METRES_PER_DEGREE).toPrecision(2));
  return [position(latitude, longitude), h("small", "",
    stepMetres ? `In steps of ${exact(stepMetres)} m · ` : "",
    h("a", { href, target: "_blank", rel: "noreferrer" }, "Open a map ↗"))];
}

/** @param {Message} message */
function purposeText(message) {
  if (message.distress) return tag("Distress", "distress");
  const uses = [
    message.self_test && "Self-test",
    message.test && "Test protocol",
    message.cancellation && "Cancellation",
  ];
  return uses.filter(Boolean).join(" · ") || "Operational coding";
}

/** @param {Finding} finding */
function toneOf({ severity }) {
  return severity === "error" ? "fault" : "warning";
}

/** @param {Finding[]} [findings] */
export function findingList(findings = []) {
  return findings.map((finding) =>
    remark(`${words(finding.severity)}.`, toneOf(finding), finding.text));
}

/** @param {Message} message */
export function messageSummary(message) {
  const hex = (/** @type {string | undefined} */ text) => text && h("span", "hex whole", text);
  return [
    message.trusted === false && remark("Not trusted.", "fault",
      "The error-correcting code does not match, so any field may be wrong."),
    facts([
      ["Hex ID", hex(message.hex_id)],
      ["15 Hex ID", hex(message.hex_id_15)],
      ["Protocol", message.protocol_title],
      ["Country", message.country ? `${message.country}, ${message.country_code}` :
        countryText(message)],
      ["Beacon", message.beacon_type],
      ["Purpose", purposeText(message)],
      ["Position", positionText(message)],
      ["Return link", message.moffset !== undefined && `${message.moffset} min past each hour`],
      ["Message", message.hex !== message.hex_id && hex(message.hex)],
      ["As received", message.raw_hex !== message.hex && hex(message.raw_hex)],
    ]),
    findingList(message.findings),
  ];
}

/** @param {MessageRow} row */
function bitCells({ binary, raw_binary: received = binary, first_bit: first }) {
  return [...binary].map((bit, i) => (bit === received[i] ? bit :
    h("mark", { title: `Bit ${first + i} was received as ${received[i]}` }, bit)));
}

/**
 * A bar runs beside the rows that a finding is about, and its text stands in the last of them.
 * @param {Message} message
 */
export function bitTable({ table: rows, findings }) {
  const placed = findings.map((finding) => {
    const { first_bit: first = Infinity, last_bit: last = first } = finding;
    return { ...finding, rows: rows.filter((r) => first <= r.last_bit && last >= r.first_bit) };
  });
  const tone = (/** @type {MessageRow} */ row) =>
    placed.filter((finding) => finding.rows.includes(row)).map(toneOf).sort()[0] ?? "";
  const meaning = (/** @type {MessageRow} */ row) => [
    row.meaning,
    row.raw_binary && tag("Corrected", "warning"),
    row.trusted === false && tag("Not trusted", "warning"),
    findingList(placed.filter((finding) => finding.rows.at(-1) === row)),
  ];
  return table("bits", [
    { title: "Bits", kind: "range quiet", cell: ({ bits }) => bits.replace("-", "–") },
    { title: "Field", kind: "lead", cell: ({ field }) => field },
    { title: "Content", kind: "hex", cell: bitCells },
    { title: "Meaning", kind: "meaning", cell: meaning },
  ], rows, tone);
}
