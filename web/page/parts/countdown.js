// A card for each beacon that was heard lately, counting down to its next burst.
import { daemon, now } from "../core/daemon.js";
import { announce, h } from "../core/dom.js";
import { duration } from "../core/format.js";
import { address } from "../core/router.js";
import { beaconLink, frequencyText, levelText, protocolCell } from "./bursts.js";
import { verdict } from "./layout.js";

const MOST_CARDS = 12;
const USUAL_PERIOD_S = 50; // C/S T.001 2.2.1
const LONGEST_PERIOD_S = 125; // of any schedule there; a longer interval is a pause
const PERIODS_WEIGHED = 3; // few, since some schedules slow down in steps
const DITHER = 0.15; // how much later than the median an interval may lawfully end
const SILENT_AFTER_PERIODS = 3;

/** @param {Burst[]} bursts One beacon's, newest first. */
function expectedPeriod(bursts) {
  const times = bursts.filter(({ message }) => !message?.self_test)
    .flatMap(({ time }) => (time ? Date.parse(time) / 1000 : []));
  const periods = times.slice(1).map((time, i) => times[i] - time)
    .filter((period) => period > 1 && period <= LONGEST_PERIOD_S)
    .slice(0, PERIODS_WEIGHED)
    .sort((a, b) => a - b);
  return periods[periods.length >> 1] ?? USUAL_PERIOD_S;
}

/** While no burst could reach the page, silence says nothing about a beacon. */
function isDeaf() {
  return !daemon.status ||
    daemon.status.conditions.some(({ severity, code }) =>
      severity === "fault" || code === "source_ended");
}

/**
 * @param {Burst} last
 * @param {number} period
 * @returns {{label: string, time?: string, share?: number}}
 */
function outlook(last, period) {
  if (last.replayed || !last.time) return { label: "From a recording" };
  const age = Math.max(0, now() - Date.parse(last.time)) / 1000;
  if (last.message?.self_test || isDeaf()) return { label: "Heard", time: `${duration(age)} ago` };
  if (age > period * SILENT_AFTER_PERIODS) return { label: "Silent for", time: duration(age) };
  if (age > period * (1 + DITHER)) return { label: "Overdue by", time: duration(age - period) };
  if (age > period - 0.5) return { label: "Next burst", time: "due", share: 1 };
  return { label: "Next burst in about", time: duration(period - age), share: age / period };
}

/**
 * @param {string} hexId
 * @param {Burst[]} bursts
 */
function card(hexId, bursts) {
  const [last] = bursts;
  const period = expectedPeriod(bursts);
  const href = address(`burst/${last.id}`);
  const text = h("p", "countdown");
  const bar = h("progress", { "aria-hidden": "true" });
  return {
    element: h("article", "card",
      h("div", "spread", beaconLink(hexId),
        h("a", { href, title: "Its last burst" }, verdict(last.verdict))),
      h("p", "row quiet", protocolCell(last)),
      h("div", "spread", h("span", "", frequencyText(last)), h("span", "", levelText(last))),
      text, bar),
    tick() {
      const { label, time, share = 0 } = outlook(last, period);
      announce(text, label, " ", h("strong", "", time));
      bar.value = share;
    },
  };
}

/**
 * In the order of their IDs, so that they keep their places as bursts arrive.
 * @param {Burst[]} bursts Newest first.
 */
export function countdownCards(bursts) {
  const heard = [...new Set(bursts.flatMap(({ message }) => message?.hex_id ?? []))];
  const cards = heard.slice(0, MOST_CARDS).sort()
    .map((hexId) => card(hexId, bursts.filter(({ message }) => message?.hex_id === hexId)));
  return { cards, others: heard.length - cards.length };
}
