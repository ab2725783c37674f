// One beacon: its figures over time, the summary of its report, and its test runs.
import { ApiError, apiUrl, get, getQuantities } from "../core/api.js";
import { follow } from "../core/daemon.js";
import { fill, h } from "../core/dom.js";
import { count, words } from "../core/format.js";
import { address, go } from "../core/router.js";
import { momentLink } from "../parts/bursts.js";
import { resultTable } from "../parts/figures.js";
import { checkbox, select } from "../parts/forms.js";
import { facts, failure, heading, linkButton, notice, panel, verdict } from "../parts/layout.js";
import { runsPanel } from "../parts/runs.js";
import { trendFigures } from "../plots/trends.js";

const REFRESH_MS = 2000;
const EVENTS_SHOWN = 20;
const BURSTS_SEARCHED_FOR_SITES = 50;

/** @type {[Query, string][]} */
const SPANS = [
  [{}, "All bursts"],
  [{ from: "-1h" }, "The last hour"],
  [{ from: "-24h" }, "The last 24 hours"],
];

/**
 * @param {string} hexId
 * @param {Query} span
 * @param {string} label
 * @param {[Query, string][]} choices What each changes in the address, and its text.
 */
function addressMenu(hexId, span, label, choices) {
  const target = (/** @type {Query} */ change) =>
    address(`beacon/${hexId}`, { ...span, ...change });
  const menu = select(label, choices.map(([change, text]) => [target(change), text]), target({}),
    "As in the address");
  menu.ariaLabel = label;
  menu.addEventListener("change", () => go(menu.value));
  return menu;
}

/**
 * @param {string} hexId
 * @param {Query} span
 * @param {Run[]} runs
 * @param {string[]} sites
 */
function spanMenus(hexId, span, runs, sites) {
  /** @type {[Query, string][]} */
  const spans = runs.map(({ id, name }) => [{ run: id }, `Run: ${name}`]);
  const whole = { run: undefined, from: undefined, to: undefined };
  return [
    sites.length > 1 && addressMenu(hexId, span, "Site", sites.map((site) => [{ site }, site])),
    addressMenu(hexId, span, "Which bursts",
      [...SPANS, ...spans].map(([query, text]) => [{ ...whole, ...query }, text])),
  ];
}

/**
 * A report is about one site. These have heard the beacon lately, the latest first.
 * @param {string} hexId
 */
async function sitesOf(hexId) {
  /** @type {{bursts: Burst[]}} */
  const { bursts } = await get("bursts", { beacon: hexId, limit: BURSTS_SEARCHED_FOR_SITES });
  return [...new Set(bursts.flatMap(({ site }) => site ?? []))];
}

/**
 * Where the choice of bursts is at fault, the view stays up so that another can be made.
 * @param {string} hexId
 * @param {Query} span
 * @returns {Promise<{report?: BeaconReport, trend?: Trend, excuse?: Content}>}
 */
async function load(hexId, span) {
  try {
    const report = await get(`beacons/${hexId}/report`, span);
    return { report, trend: await get(`beacons/${hexId}/trend`, span) };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.code === "bad_parameter") return { excuse: failure(error) };
    if (error.code !== "not_found") throw error;
    return {
      excuse: notice("No burst to report on",
        "Check the Hex ID, choose other bursts above, or wait for the beacon's next one."),
    };
  }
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
  const [quantities, sites] = await Promise.all([getQuantities(), sitesOf(hexId)]);
  const span = { run, from, to, site: site ?? sites[0] };
  const [outcome, menus, links] = [h("span"), h("span", "contents"), h("span", "contents")];
  const [about, summary] = [h("section", "panel readings"), h("div", "stack")];
  const trends = trendPanel();

  async function refresh() {
    const { report, trend, excuse } = await load(hexId, span);
    fill(outcome, report && verdict(report.verdict));
    fill(links, report && reportLinks(hexId, span));
    fill(about, report ? facts(report.subject.map(({ label, text }) => [label, text])) : excuse);
    trends.show(trend);
    fill(summary, report &&
      [summaryPanels(report, quantities), eventsPanel(report), h("small", "", report.disclaimer)]);
  }

  const wants = (/** @type {Burst} */ { message }) => Boolean(message?.hex_id.startsWith(hexId));
  const [runs] = await Promise.all([
    runsPanel(signal, {
      hexId,
      site: span.site,
      listed: (own) => fill(menus, spanMenus(hexId, span, own, sites)),
      changed: refresh,
    }),
    follow(refresh, { signal, pauseMs: REFRESH_MS, wants }),
  ]);
  return [heading(h("span", "hex", hexId), { beside: outcome, actions: [menus, links] }),
    about, trends.element, runs, summary];
}
