// Figures, times and keys as people read them. Rounding follows the report's.

const THIN_SPACE = "\u202f";

/** @param {string} text */
function typeset(text) {
  return text
    .replace(/^-(?=[0.]*$)/, "")
    .replace(/^-?\d{5,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, THIN_SPACE))
    .replace(/-/g, "−");
}

/**
 * @param {number | undefined} value
 * @param {number} [decimals] Without it, the value is a tiny fraction.
 */
export function figure(value, decimals) {
  if (value === undefined) return "";
  return typeset(decimals === undefined ? value.toExponential(2) : value.toFixed(decimals));
}

/**
 * With no zeros after its last digit.
 * @param {number} value
 */
export function exact(value) {
  const short = Number(value.toPrecision(12));
  return typeset(short && Math.abs(short) < 1e-4 ? short.toExponential() : `${short}`);
}

/**
 * Rounded up, so that it never reads as zero.
 * @param {number | undefined} value
 * @param {number} [decimals]
 */
export function uncertainty(value, decimals) {
  if (!value) return value === 0 ? "" : `±${THIN_SPACE}unknown`;
  const scale = 10 ** (decimals ?? 0);
  const shown = decimals === undefined ? value : Math.ceil(value * scale - 1e-6) / scale;
  return `±${THIN_SPACE}${figure(shown, decimals)}`;
}

/** @param {Limit} limit */
export function limitText({ min, max }) {
  if (min === undefined) return max === undefined ? "" : `≤ ${exact(max)}`;
  if (max === undefined) return `≥ ${exact(min)}`;
  return min === max ? exact(min) : `${exact(min)} to ${exact(max)}`;
}

/** @param {string} unit */
export function unitText(unit) {
  return unit === "us" ? "µs" : unit;
}

/**
 * `not_judged` becomes "Not judged".
 * @param {string} key
 */
export function words(key) {
  return sentence(key.replace(/_/g, " ").replace(/\b(mqtt|rls|evm|iq)\b/g, (s) => s.toUpperCase()));
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${exact(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {string | number} time RFC 3339, or milliseconds since 1970. */
export function dateAndTime(time) {
  return new Date(time).toISOString().slice(0, 19).replace("T", " ");
}

/** @param {string | number} time */
export function timeOfDay(time) {
  return dateAndTime(time).slice(11);
}

/**
 * To the millisecond.
 * @param {Moment} moment
 */
export function momentText({ time, offset_s: offset }) {
  if (time) return `${dateAndTime(time)}${time.slice(19, 23)} UTC`;
  return offset === undefined ? "Time unknown" : `At ${figure(offset, 3)} s`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  if (seconds < 172800) return `${Math.round(seconds / 3600)} h`;
  return `${Math.round(seconds / 86400)} days`;
}

/**
 * @param {number} latitude
 * @param {number} longitude
 */
export function position(latitude, longitude) {
  return `${Math.abs(latitude).toFixed(5)}° ${latitude < 0 ? "S" : "N"}, ` +
    `${Math.abs(longitude).toFixed(5)}° ${longitude < 0 ? "W" : "E"}`;
}
