// One beacon: its figures over time, the summary of its report, and its test runs.
import { apiUrl, get, getQuantities, unless } from "../core/api.js";
import { follow } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { count, words } from "../core/format.js";
import { address, go } from "../core/router.js";
import { momentLink } from "../parts/bursts.js";
import { resultTable } from "../parts/figures.js";
import { checkbox, select } from "../parts/forms.js";
import { facts, heading, linkButton, notice, panel, verdict } from "../parts/layout.js";
import { runsPanel } from "../parts/runs.js";
import { trendFigures } from "../plots/trends.js";

const REFRESH_MS = 2000;
const EVENTS_SHOWN = 20;

/** @type {[Query, string][]} */
const SPANS = [
  [{}, "All bursts"],
  [{ from: "-1h" }, "The last hour"],
  [{ from: "-24h" }, "The last 24 hours"],
];

/**
 * @param {string} hexId
 * @param {Query} span
 * @param {Run[]} runs
 */
function spanMenu(hexId, span, runs) {
  const path = `beacon/${hexId}`;
  const choices = new Map(SPANS.map(([query, label]) => [address(path, query), label]));
  for (const run of runs) choices.set(address(path, { run: run.id }), `Run: ${run.name}`);
  const here = address(path, span);
  const menu = select("span", [[here, "As in the address"], ...choices], here);
  menu.ariaLabel = "Which bursts";
  menu.addEventListener("change", () => go(menu.value));
  return menu;
}

/** @param {BeaconReport} report */
function eventsPanel({ events }) {
  const shown = events.slice(-EVENTS_SHOWN).reverse();
  const aside = shown.length < events.length && `The last ${shown.length} of ${events.length}`;
  return events.length > 0 && panel("Events", aside, shown.map((event) =>
    h("p", "mark", momentLink(event, event.burst_id), " ", event.text)));
}

/**
 * The report's own results, then those of each part that stands apart, such as the self-tests.
 * @param {BeaconReport} report
 * @param {Map<string, Quantity>} quantities
 */
function summaryPanels(report, quantities) {
  /** @type {[string, ReportPart][]} */
  const parts = [["summary", report], ...Object.entries(report)];
  return parts.filter(([, part]) => Object.keys(part?.results ?? {}).length > 0)
    .map(([key, part]) => panel(words(key).replace("Self test", "Self-tests"),
      part.bursts > 0 && count(part.bursts, "burst"), resultTable(part, quantities)));
}

function trendPanel() {
  const plots = h("div", "plots");
  const closeUp = checkbox("close_up", "Fit the values, not the limits");
  /** @type {Trend | undefined} */
  let shown;
  const element = panel("Over time", closeUp, plots);
  function show(/** @type {Trend | undefined} */ trend) {
    shown = trend;
    const figures = trend ? trendFigures(trend, closeUp.matches(":has(:checked)")) : [];
    element.hidden = figures.length === 0;
    fill(plots, figures);
  }
  closeUp.addEventListener("change", () => show(shown));
  return { element, show };
}

/**
 * @param {string} hexId
 * @param {Query} span
 */
function reportLinks(hexId, span) {
  const url = (/** @type {string} */ format) =>
    apiUrl(`beacons/${hexId}/report`, { ...span, format });
  return [
    linkButton(address("log", { beacon: hexId, from: span.from, to: span.to }), "Its bursts"),
    linkButton(url("csv"), "CSV"),
    h("a", { class: "button primary", href: url("html"), target: "_blank" }, "Printable report"),
  ];
}

/** @param {Visit} visit */
export async function beaconView({ subject, query: { run, from, to, site }, signal }) {
  const hexId = subject.toUpperCase();
  const span = { run, from, to, site };
  const [outcome, menu, links] = [h("span"), h("span"), h("span", "contents")];
  const [about, summary] = [h("section", "panel readings"), h("div", "stack")];
  const trends = trendPanel();
  const quantities = await getQuantities();

  async function refresh() {
    /** @type {(BeaconReport & Trend | undefined)[]} */
    const [report, trend] = await Promise.all(["report", "trend"].map((part) =>
      get(`beacons/${hexId}/${part}`, span).catch(unless("not_found"))));
    fill(outcome, report && verdict(report.verdict));
    fill(links, report && reportLinks(hexId, span));
    fill(about, report ? facts(report.subject.map(({ label, text }) => [label, text])) :
      notice("No burst to report on",
        "Check the Hex ID, choose other bursts above, or wait for the beacon's next one."));
    trends.show(trend);
    fill(summary, report &&
      [summaryPanels(report, quantities), eventsPanel(report), h("small", "", report.disclaimer)]);
  }

  const wants = (/** @type {Burst} */ { message }) => Boolean(message?.hex_id.startsWith(hexId));
  const [runs] = await Promise.all([
    runsPanel(signal, hexId, {
      listed: (own) => fill(menu, spanMenu(hexId, span, own)),
      changed: refresh,
    }),
    follow(refresh, { signal, pauseMs: REFRESH_MS, wants }),
  ]);
  return [heading(h("span", "hex", hexId), { beside: outcome, actions: [menu, links] }),
    about, trends.element, runs, summary];
}
