// Draws a figure within its limits. The limits stand at the same places in every gauge.
import { h } from "../core/dom.js";

const LOW_PERCENT = 25;
const HIGH_PERCENT = 75;

/**
 * The values at the two fixed places. An open end is put where the figure will show.
 * @param {Limit} limit
 * @param {number[]} values
 */
function scaleOf({ min, max }, values) {
  if (min !== undefined && max !== undefined) return min < max ? [min, max] : [min - 1, max + 1];
  const end = min ?? max ?? 0;
  const width = Math.max(Math.abs(end), ...values.map((value) => Math.abs(value - end))) || 1;
  return min === undefined ? [end - width, end] : [end, end + width];
}

/**
 * @param {string} kind
 * @param {number} from
 * @param {number} to
 */
function stretch(kind, from, to) {
  const element = h("i", kind);
  element.style.left = `${from}%`;
  element.style.width = `${to - from}%`;
  return element;
}

/**
 * It repeats what its row says in words, so screen readers pass it by.
 * @param {Judged} judged
 * @param {number} [least]
 * @param {number} [most]
 */
export function gauge({ limit, uncertainty = 0, verdict }, least, most = least) {
  if (!limit || least === undefined || most === undefined) return undefined;
  const [low, high] = scaleOf(limit, [least, most]);
  const place = (/** @type {number} */ value) => Math.max(0, Math.min(100,
    LOW_PERCENT + (HIGH_PERCENT - LOW_PERCENT) * (value - low) / (high - low)));
  const { min = -Infinity, max = Infinity } = limit;
  const offScale = (place(most) === 100 && "above") || (place(least) === 0 && "below") || "";
  return h("span", { "class": `gauge ${verdict}`, "aria-hidden": "true" },
    stretch(`allowed ${isFinite(min) ? "has-min" : ""} ${isFinite(max) ? "has-max" : ""}`,
      place(min), place(max)),
    stretch("doubt", place(least - uncertainty), place(most + uncertainty)),
    stretch(`value ${offScale}`, place(least), place(most)));
}
